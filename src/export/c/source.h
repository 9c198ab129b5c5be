/* SPDX-License-Identifier: MIT */
/* The source of an exported validator, without its model: lines, up to a NULL. The build makes
 * these from the checker's own files, with build-aux/embed.awk. */
#ifndef HR_EXPORT_C_SOURCE_H
#define HR_EXPORT_C_SOURCE_H

extern const char *const hr_c_interface[];
extern const char *const hr_c_implementation[];

#endif
