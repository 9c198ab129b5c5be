/* SPDX-License-Identifier: MIT */
#include "value/datatype.h"
#include "value/regex/char_set.h"

/* Larger years and counts compare as this one, which keeps the seconds within 64 bits. */
#define LARGEST_TIME_FIELD 10000000000LL

struct time_reader {
    const char *at, *end;
};

static inline bool take_time_mark(struct time_reader *r, char mark)
{
    bool found = r->at < r->end && *r->at == mark;
    r->at += found;
    return found;
}

static inline bool read_two_digits(struct time_reader *r, int least, int most, int *out)
{
    if (r->end - r->at < 2 || !hr_char_is_digit(r->at[0]) || !hr_char_is_digit(r->at[1]))
        return false;
    *out = (r->at[0] - '0') * 10 + (r->at[1] - '0');
    r->at += 2;
    return *out >= least && *out <= most;
}

/* Returns the number of digits. The last four survive in `out`, since they decide leap years. */
static inline size_t read_time_field(struct time_reader *r, int64_t *out)
{
    const char *start = r->at;
    int64_t value = 0;
    for (; r->at < r->end && hr_char_is_digit(*r->at); r->at++) {
        value = value * 10 + (*r->at - '0');
        if (value > LARGEST_TIME_FIELD)
            value = LARGEST_TIME_FIELD + value % 10000;
    }
    *out = value;
    return (size_t)(r->at - start);
}

static inline size_t read_time_fraction(struct time_reader *r, double *out)
{
    const char *start = r->at;
    int64_t digits = 0, scale = 1;
    for (; r->at < r->end && hr_char_is_digit(*r->at); r->at++) {
        if (r->at - start < 15) {
            digits = digits * 10 + (*r->at - '0');
            scale *= 10;
        } else if (!digits) {
            digits = *r->at != '0';
        }
    }
    *out = (double)digits / (double)scale;
    return (size_t)(r->at - start);
}

static inline bool read_year(struct time_reader *r, int64_t *year)
{
    bool negative = take_time_mark(r, '-');
    const char *start = r->at;
    size_t digits = read_time_field(r, year);
    *year = negative ? -*year : *year;
    return *year && (digits == 4 || (digits > 4 && *start != '0'));
}

static int days_of_month(int64_t year, int month)
{
    static const uint8_t days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    return days[month - 1] + (month == 2 && year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
}

/* Seconds from a fixed day to the start of a month, which may be any number. */
static int64_t seconds_to_month(int64_t year, int64_t month)
{
    /* Counted from a March long ago, so that nothing is negative and leap days come last. */
    uint64_t months = (uint64_t)((year + 4 * LARGEST_TIME_FIELD) * 12 + month - 3);
    uint64_t years = months / 12;
    uint64_t days = years * 365 + years / 4 - years / 100 + years / 400;
    return (int64_t)(days + (153 * (months % 12) + 2) / 5) * 86400;
}

static inline bool read_clock(struct time_reader *r, hr_time *out)
{
    int hour, minute, second;
    if (!read_two_digits(r, 0, 24, &hour) || !take_time_mark(r, ':') ||
        !read_two_digits(r, 0, 59, &minute) || !take_time_mark(r, ':') ||
        !read_two_digits(r, 0, 59, &second))
        return false;
    if (take_time_mark(r, '.') && !read_time_fraction(r, &out->fraction))
        return false;
    out->seconds = (hour * 60 + minute) * 60 + second;
    return hour < 24 || (out->seconds == 86400 && out->fraction == 0);
}

static inline bool read_zone(struct time_reader *r, hr_time *out)
{
    out->zoned = r->at < r->end;
    if (!out->zoned || take_time_mark(r, 'Z'))
        return true;
    int hour, minute, sign = take_time_mark(r, '-') ? -1 : take_time_mark(r, '+');
    if (!sign || !read_two_digits(r, 0, 14, &hour) || !take_time_mark(r, ':') ||
        !read_two_digits(r, 0, hour == 14 ? 0 : 59, &minute))
        return false;
    out->seconds -= (int64_t)sign * (hour * 60 + minute) * 60;
    return true;
}

bool hr_moment_read(const char *layout, const char *text, size_t length, hr_time *out)
{
    struct time_reader r = {text, text + length};
    int64_t year = 1972;
    int month = 1, day = 1;
    *out = (hr_time){0};
    if (*layout == 'Y' && !read_year(&r, &year))
        return false;
    for (layout += *layout == 'Y'; *layout && *layout != 'h'; layout++) {
        bool read = *layout == 'M'   ? read_two_digits(&r, 1, 12, &month)
                    : *layout == 'D' ? read_two_digits(&r, 1, days_of_month(year, month), &day)
                                     : take_time_mark(&r, *layout);
        if (!read)
            return false;
    }
    if ((*layout && !read_clock(&r, out)) || !read_zone(&r, out))
        return false;
    out->seconds += seconds_to_month(year, month) + (int64_t)(day - 1) * 86400;
    return r.at == r.end;
}

static hr_order compare_seconds(const hr_time *a, const hr_time *b, int64_t lead)
{
    if (a->seconds + lead != b->seconds)
        return a->seconds + lead < b->seconds ? HR_LESS : HR_MORE;
    return a->fraction < b->fraction ? HR_LESS : a->fraction > b->fraction ? HR_MORE : HR_SAME;
}

hr_order hr_moment_compare(const hr_time *a, const hr_time *b)
{
    /* A moment without a zone could be in any. */
    int64_t doubt = a->zoned == b->zoned ? 0 : 14 * 3600;
    hr_order order = compare_seconds(a, b, doubt);
    return order == compare_seconds(a, b, -doubt) ? order : HR_UNORDERED;
}

bool hr_duration_read(const char *text, size_t length, hr_time *out)
{
    static const char marks[] = "YMDHMS";
    static const int64_t units[] = {12, 1, 86400, 3600, 60, 1};
    struct time_reader r = {text, text + length};
    *out = (hr_time){0};
    bool negative = take_time_mark(&r, '-');
    if (!take_time_mark(&r, 'P'))
        return false;
    size_t field = 0, limit = 3;
    do {
        if (limit == 3 && take_time_mark(&r, 'T')) {
            field = 3;
            limit = 6;
        }
        int64_t count;
        size_t digits = read_time_field(&r, &count);
        bool split = take_time_mark(&r, '.');
        digits += split ? read_time_fraction(&r, &out->fraction) : 0;
        while (field < limit && !take_time_mark(&r, marks[field]))
            field++;
        if (!digits || field == limit || (split && field != 5))
            return false;
        *(field < 2 ? &out->months : &out->seconds) += count * units[field];
        field++;
    } while (r.at < r.end);
    if (negative)
        *out = (hr_time){-out->months, -out->seconds, -out->fraction, false};
    return true;
}

hr_order hr_duration_compare(const hr_time *a, const hr_time *b)
{
    /* The months from which the specification measures durations. */
    static const int starts[][2] = {{1696, 9}, {1697, 2}, {1903, 3}, {1903, 7}};
    hr_order order = HR_SAME;
    for (size_t i = 0; i < HR_COUNT(starts); i++) {
        int64_t lead = seconds_to_month(starts[i][0], starts[i][1] + a->months) -
                       seconds_to_month(starts[i][0], starts[i][1] + b->months);
        hr_order here = compare_seconds(a, b, lead);
        if (i && here != order)
            return HR_UNORDERED;
        order = here;
    }
    return order;
}
