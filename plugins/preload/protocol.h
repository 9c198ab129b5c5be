/* SPDX-License-Identifier: MIT */
/* What the command plugin and the libraries that it preloads into a program agree on. */
#ifndef PLUGINS_PRELOAD_PROTOCOL_H
#define PLUGINS_PRELOAD_PROTOCOL_H

/* The variables that a library reads, and then takes out of the program's environment. */

/* Every variable of the plugin's begins so. */
#define PRELOAD_PREFIX "HEDGEROW_PRELOAD_"
/* Set if the plugin, and not the user, has set LD_BIND_NOW. */
#define PRELOAD_BINDS PRELOAD_PREFIX "BINDS"
/* For the fork server: the folder that holds the query, and the query's path if it arrives on
 * standard input. */
#define PRELOAD_FOLDER PRELOAD_PREFIX "FOLDER"
#define PRELOAD_INPUT PRELOAD_PREFIX "INPUT"
/* For watching: the made-up word, and the file that gets a line for each word that it meets. */
#define PRELOAD_MARKER PRELOAD_PREFIX "MARKER"
#define PRELOAD_LOG PRELOAD_PREFIX "LOG"

/* The fork server's socket. Each message is an int. The server begins with PRELOAD_READY. For each
 * PRELOAD_FORK it sends the number of the new process, or -1, and later its status as waitpid gives
 * it. That process leads a group, and its number stays taken until the next request. */
enum {
    PRELOAD_SOCKET = 198,
    PRELOAD_READY = 0x68720001,
    PRELOAD_FORK
};

#endif
