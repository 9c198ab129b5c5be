/* SPDX-License-Identifier: MIT */
/* Under a guard a thread is in the C locale, whatever the host program has chosen: libxml2 and the
 * C library would otherwise read 0.5 as 0, or fold I to a dotless i. */
#ifndef HR_BASE_HOST_H
#define HR_BASE_HOST_H

#include "base/error.h"

/* Runs a statement that calls one of the host's functions, in the host's own locale. */
#define HR_FOR_HOST(statement)                                                                     \
    do {                                                                                           \
        hr_guard *hr_holder = hr_locale_release();                                                 \
        statement;                                                                                 \
        hr_locale_hold(hr_holder);                                                                 \
    } while (0)

/* Gives the thread back the host's locale. Returns the guard that had replaced it, or NULL. */
hr_guard *hr_locale_release(void);
/* Puts the thread into the C locale until that guard ends, unless it is NULL. */
void hr_locale_hold(hr_guard *guard);

#endif
