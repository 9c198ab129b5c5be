/* SPDX-License-Identifier: MIT */
/* The built-in datatypes of XML Schema 1.0: how their values are written, and how they compare.
 * Nothing here allocates or looks at the locale. */
#ifndef HR_VALUE_DATATYPE_H
#define HR_VALUE_DATATYPE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum hr_family {
    HR_TYPE_STRING,
    HR_TYPE_PATTERNED, /* a string that `lexical` alone defines */
    HR_TYPE_NMTOKEN,
    HR_TYPE_NAME,
    HR_TYPE_NCNAME,
    HR_TYPE_QNAME,
    HR_TYPE_LIST,
    HR_TYPE_BOOLEAN,
    HR_TYPE_HEX,
    HR_TYPE_BASE64,
    /* The ordered ones. */
    HR_TYPE_INTEGER,
    HR_TYPE_DECIMAL,
    HR_TYPE_FLOAT,
    HR_TYPE_DOUBLE,
    HR_TYPE_MOMENT,
    HR_TYPE_DURATION
} hr_family;

typedef struct hr_datatype {
    const char *name;
    hr_family family;
    const char *noun;      /* for messages: "an integer" */
    const char *example;   /* a short member */
    const char *lexical;   /* a pattern for exactly the ways to write it, bounds aside; or NULL */
    const char *detail;    /* a moment's layout, such as "Y-M-D"; the type of a list's items; or for
                              names, that they are the fifth edition's */
    const char *min, *max; /* an integer type's own bounds */
} hr_datatype;

/* Without leading zeros in `whole` or trailing ones in `fraction`. Zero is not negative. */
typedef struct hr_decimal {
    const char *whole, *fraction;
    size_t whole_length, fraction_length;
    bool negative;
} hr_decimal;

/* A moment, from the start of year 0, or a duration. */
typedef struct hr_time {
    int64_t months, seconds;
    double fraction;
    bool zoned;
} hr_time;

/* A value. It may point into the text that it was read from. */
typedef union hr_datum {
    hr_decimal decimal;
    double real;
    hr_time time;
} hr_datum;

typedef enum hr_order {
    HR_LESS = -1,
    HR_SAME,
    HR_MORE,
    HR_UNORDERED
} hr_order;

/* NULL if there is no such type. */
const hr_datatype *hr_datatype_find(const char *name);
/* The type with the name characters of XML 1.0's fifth edition, if it is one of names. */
const hr_datatype *hr_datatype_fifth_edition(const hr_datatype *type);

static inline bool hr_datatype_is_ordered(const hr_datatype *type)
{
    return type->family >= HR_TYPE_INTEGER;
}

static inline bool hr_datatype_is_decimal(const hr_datatype *type)
{
    return type->family == HR_TYPE_INTEGER || type->family == HR_TYPE_DECIMAL;
}

/* Whether hr_datatype_read leaves the checking to the type's `lexical` pattern. */
bool hr_datatype_needs_pattern(const hr_datatype *type);
/* Whether the text is written as the type demands. If the type is ordered, `out` gets its value. */
bool hr_datatype_read(const hr_datatype *type, const char *text, size_t length, hr_datum *out);
/* For an ordered type. */
hr_order hr_datatype_compare(const hr_datatype *type, const hr_datum *a, const hr_datum *b);

bool hr_decimal_read(const char *text, size_t length, bool integer, hr_decimal *out);
hr_order hr_decimal_compare(const hr_decimal *a, const hr_decimal *b);
/* With `single`, rounds as a float does. */
bool hr_real_read(const char *text, size_t length, bool single, double *out);
bool hr_moment_read(const char *layout, const char *text, size_t length, hr_time *out);
hr_order hr_moment_compare(const hr_time *a, const hr_time *b);
bool hr_duration_read(const char *text, size_t length, hr_time *out);
hr_order hr_duration_compare(const hr_time *a, const hr_time *b);

#endif
