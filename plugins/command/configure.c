/* SPDX-License-Identifier: MIT */
#include "command.h"
#include "split.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    DEFAULT_TIMEOUT = 10,
    LARGEST_BATCH = 1000
};

static _Noreturn void refuse(command *self, const hr_setting *setting, const char *wanted)
{
    command_give_up(self, arena_format(&self->memory, "--%s takes %s, not '%s'", setting->name,
                                       wanted, setting->value));
}

/* Moves `at` past the number. -1 if there is none, or it is past `max`. */
static long read_number(const char **at, long max)
{
    size_t digits = strspn(*at, "0123456789");
    long number = digits ? strtol(*at, NULL, 10) : -1;
    *at += digits;
    return number > max ? -1 : number;
}

static void read_statuses(command *self, const hr_setting *setting)
{
    const char *at = setting->value;
    do {
        at += strspn(at, " ");
        long low = read_number(&at, 255), high = low;
        if (*at == '-') {
            at++;
            high = read_number(&at, 255);
        }
        if (low < 0 || high < low || (*at && *at != ','))
            refuse(self, setting, "statuses from 0 to 255, such as 0,2-4");
        while (low <= high)
            self->accepting[low++] = true;
    } while (*at++);
}

static size_t read_batch(command *self, const hr_setting *setting)
{
    const char *at = setting->value;
    long batch = read_number(&at, LARGEST_BATCH);
    if (batch < 1 || *at)
        refuse(self, setting, "a whole number from 1 to 1000");
    return (size_t)batch;
}

static void free_pattern(void *pattern)
{
    pcre2_code_free(pattern);
}

static void free_match(void *match)
{
    pcre2_match_data_free(match);
}

static pcre2_code *read_pattern(command *self, const hr_setting *setting, const pcre2_code *earlier)
{
    if (earlier || !*setting->value)
        refuse(self, setting, "one pattern, with | between alternatives");
    uint32_t options = PCRE2_MULTILINE;
#ifdef PCRE2_MATCH_INVALID_UTF
    options |= PCRE2_UTF | PCRE2_MATCH_INVALID_UTF;
#endif
    int error;
    PCRE2_SIZE offset;
    pcre2_compile_context *context = pcre2_compile_context_create(NULL);
    if (context)
        pcre2_set_newline(context, PCRE2_NEWLINE_ANYCRLF);
    pcre2_code *pattern = pcre2_compile((PCRE2_SPTR)setting->value, PCRE2_ZERO_TERMINATED, options,
                                        &error, &offset, context);
    pcre2_compile_context_free(context);
    if (pattern)
        return arena_own(&self->memory, pattern, free_pattern);
    PCRE2_UCHAR cause[256];
    pcre2_get_error_message(error, cause, sizeof cause);
    command_give_up(self, arena_format(&self->memory, "--%s '%s': %s at offset %zu", setting->name,
                                       setting->value, (const char *)cause, offset));
}

static const char *read_file_name(command *self, const hr_setting *setting)
{
    const char *name = setting->value;
    if (!*name || strpbrk(name, "/\r\n") || !strcmp(name, ".") || !strcmp(name, ".."))
        refuse(self, setting, "a file's name without a folder");
    return name;
}

static void apply_setting(command *self, const hr_setting *setting)
{
    const char *name = setting->name;
    if (strcmp(name, "file-name") == 0)
        self->file_name = read_file_name(self, setting);
    else if (strcmp(name, "prolog") == 0)
        self->prolog = setting->value;
    else if (strcmp(name, "accept-status") == 0)
        read_statuses(self, setting);
    else if (strcmp(name, "accept-pattern") == 0)
        self->accept_pattern = read_pattern(self, setting, self->accept_pattern);
    else if (strcmp(name, "reject-pattern") == 0)
        self->reject_pattern = read_pattern(self, setting, self->reject_pattern);
    else if (strcmp(name, "batch") == 0)
        self->batch = read_batch(self, setting);
    else if (strcmp(name, "keep-alive") == 0)
        self->keep_alive = true;
    else if (strcmp(name, "no-preload") == 0)
        self->preloads = false;
    else if (strcmp(name, "timeout") == 0 && !((self->timeout = strtod(setting->value, NULL)) > 0))
        refuse(self, setting, "a number of seconds above 0");
}

static const char *find_conflict(const command *self, bool has_statuses)
{
    if (self->keep_alive && self->names_file)
        return "with --keep-alive the program reads paths from standard input, so the command "
               "takes no {} or {dir}";
    if (self->keep_alive &&
        (self->batch > 1 || has_statuses || self->accept_pattern || self->reject_pattern))
        return "with --keep-alive the program states its verdicts, so --batch, --accept-status "
               "and the patterns do not apply";
    if (self->batch > 1 && !self->names_file)
        return "--batch needs {} or {dir} in the command, to stand for the files";
    return NULL;
}

static bool is_program(const char *path)
{
    struct stat about;
    return stat(path, &about) == 0 && S_ISREG(about.st_mode) && access(path, X_OK) == 0;
}

const char *command_search_path(arena *memory, const char *name)
{
    if (strchr(name, '/') && is_program(name))
        return name;
    const char *folders = getenv("PATH");
    for (const char *at = folders ? folders : "/usr/bin:/bin"; !strchr(name, '/'); at++) {
        int length = (int)strcspn(at, ":");
        const char *path = arena_format(memory, "%.*s%s/%s", length, at, length ? "" : ".", name);
        if (is_program(path))
            return path;
        if (!*(at += length))
            break;
    }
    return "";
}

static const char *find_program(command *self, const char *name)
{
    arena *memory = &self->memory;
    const char *path = command_search_path(memory, name);
    if (*path)
        return path;
    bool exists = access(name, F_OK) == 0, is_path = strchr(name, '/');
    const char *advice =
        exists && is_path   ? "it is not an executable file; try chmod +x, or name its interpreter"
        : exists            ? "it is not on PATH; for the file in this folder, put ./ before it"
        : strchr(name, '=') ? "no shell is used; to set a variable, begin the command with env"
        : strpbrk(name, "~$") ? "no shell is used, so ~ and variables are not expanded"
        : is_path             ? "there is no such file; check the path"
                              : "it is not on PATH; install it, or give its path";
    command_give_up(self, arena_format(memory, "cannot run '%s': %s", name, advice));
}

/* The host sees to the settings, and to the files that the command line names. */
static void add_fingerprint(const command *self)
{
    const hr_host *host = self->host;
    for (size_t i = 0; i < self->words.count; i++)
        host->fingerprint(host->self, self->words.at[i], strlen(self->words.at[i]));
    int descriptor = open(self->program, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return;
    char block[1 << 16];
    for (ssize_t got; (got = read(descriptor, block, sizeof block)) > 0;)
        host->fingerprint(host->self, block, (size_t)got);
    close(descriptor);
}

void command_configure(command *self, const char *line, const hr_setting *settings, size_t count)
{
    arena *memory = &self->memory;
    const char *problem = split_words(memory, line, &self->words);
    if (problem)
        command_give_up(self, arena_format(memory, "in the command '%s': %s", line, problem));
    for (size_t i = 1; i < self->words.count; i++)
        self->names_file |= strstr(self->words.at[i], "{}") || strstr(self->words.at[i], "{dir}");

    self->file_name = "query.xml";
    self->prolog = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>";
    self->batch = 1;
    self->preloads = true;
    self->timeout = DEFAULT_TIMEOUT;
    self->match = arena_own(memory, pcre2_match_data_create(1, NULL), free_match);
    for (size_t i = 0; i < count; i++)
        apply_setting(self, &settings[i]);
    bool has_statuses = memchr(self->accepting, true, sizeof self->accepting);
    self->accepting[0] |= !has_statuses;
    if ((problem = find_conflict(self, has_statuses)))
        command_give_up(self, problem);
    self->program = find_program(self, self->words.at[0]);
    add_fingerprint(self);
}
