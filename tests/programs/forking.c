/* SPDX-License-Identifier: MIT */
/* A program to preload into: `forking MODE [FILE]` accepts a document whose root is <yes>, <x-...>
 * or <Sure>. It notes each start in the file "starts", and the mode makes it hard to fork. */
#define _GNU_SOURCE /* MAP_ANONYMOUS, environ, syscall */
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

static void *idle(void *unused)
{
    pause();
    return unused;
}

static void read_query(const char *mode, const char *path, char *text, size_t room)
{
    int file = !path                      ? STDIN_FILENO
               : strcmp(mode, "raw") == 0 ? (int)syscall(SYS_openat, AT_FDCWD, path, O_RDONLY)
                                          : open(path, O_RDONLY);
    if (read(file, text, room - 1) < 0)
        exit(1);
}

static int judge(const char *text)
{
    char name[64] = "";
    const char *line = strchr(text, '\n');
    if (!line || sscanf(line, " <%63[^ />]", name) != 1)
        return 1;
    if (strstr(name, "crash"))
        raise(SIGSEGV);
    if (strstr(name, "hang"))
        pause();
    if (strcmp(name, "yes") == 0 || strncmp(name, "x-", 2) == 0 || strcasecmp(name, "Sure") == 0)
        return 0;
    printf("no %s\n", name);
    return 1;
}

int main(int argc, char **argv)
{
    const char *mode = argv[1];
    FILE *starts = fopen("starts", "a");
    if (!starts || argc < 2)
        return 2;
    fputc('.', starts);
    if (strcmp(mode, "writing") == 0)
        fflush(starts);
    else
        fclose(starts);
    for (char **variable = environ; *variable; variable++)
        if (strstr(*variable, "preload-") || strstr(*variable, "HEDGEROW_PRELOAD"))
            abort();
    pthread_t thread;
    if (strcmp(mode, "threads") == 0)
        pthread_create(&thread, NULL, idle, NULL);
    int *runs = mmap(NULL, sizeof *runs, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    int own = open("forking", O_RDONLY);
    fputs("starting\n", stderr);

    char text[4096] = "", magic = 0;
    read_query(mode, argv[2], text, sizeof text);
    if (read(own, &magic, 1) != 1 || magic != 0x7f)
        abort();
    /* Copies share the count, and plain runs do not. */
    if (++*runs > (strcmp(mode, "shared") == 0 ? 2 : strcmp(mode, "tiring") == 0 ? 40 : 1 << 30))
        return !judge(text);
    return judge(text);
}
