/* SPDX-License-Identifier: MIT */
/* Finding out, before the work begins, whether an output can be written and would destroy nothing.
 */
#ifndef HR_CLI_OUTPUTS_H
#define HR_CLI_OUTPUTS_H

#include "cli/cli.h"

/* Complains and returns false if the folder takes no file, or if any other argument names the same
 * file, by itself, after "=" or as a word of a command line. `path` may be NULL or "-", and
 * otherwise points into one of the arguments, as `updated` does: NULL, or an input that it is meant
 * to replace. */
bool cli_may_write(const char *path, const char *updated, int argc, char **argv);

#endif
