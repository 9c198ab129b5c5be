/* SPDX-License-Identifier: MIT */
#include "teacher/wire.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>

struct node_header {
    uint32_t kind, count, named, namespaces;
};

static void send_all(int socket, const char *bytes, size_t length)
{
    for (size_t done = 0; done < length;) {
        ssize_t put = send(socket, bytes + done, length - done, MSG_NOSIGNAL);
        if (put < 0 && errno != EINTR)
            return;
        done += put > 0 ? (size_t)put : 0;
    }
}

void hr_wire_send(int socket, const char *bytes, size_t length)
{
    /* A short message goes in one piece, so that the other process is woken once. */
    char first[4096];
    size_t room = sizeof first - sizeof length, part = length < room ? length : room;
    memcpy(first, &length, sizeof length);
    memcpy(first + sizeof length, bytes, part);
    send_all(socket, first, sizeof length + part);
    send_all(socket, bytes + part, length - part);
}

static bool receive_all(int socket, char *bytes, size_t length)
{
    for (size_t done = 0; done < length;) {
        ssize_t got = recv(socket, bytes + done, length - done, 0);
        if (got == 0 || (got < 0 && errno != EINTR))
            return false;
        done += got > 0 ? (size_t)got : 0;
    }
    return true;
}

const char *hr_wire_receive(hr_pool *pool, int socket)
{
    size_t length;
    if (!receive_all(socket, (char *)&length, sizeof length))
        return NULL;
    char *bytes = hr_alloc(pool, length + 1, 1);
    return receive_all(socket, bytes, length) ? bytes : NULL;
}

static void put_string(hr_text *out, const char *text)
{
    hr_text_append(out, text, strlen(text) + 1);
}

void hr_wire_encode(hr_text *out, const hr_node *node)
{
    struct node_header header = {node->kind, node->count, node->name != NULL, 0};
    for (const hr_namespace *at = node->namespaces; at; at = at->next)
        header.namespaces++;
    hr_text_append(out, (const char *)&header, sizeof header);
    if (node->name) {
        put_string(out, node->name->uri);
        put_string(out, node->name->local);
    }
    for (const hr_namespace *at = node->namespaces; at; at = at->next) {
        put_string(out, at->prefix);
        put_string(out, at->uri);
    }
    if (node->kind != HR_NODE_ELEMENT)
        put_string(out, node->text);
    HR_EACH (i, node)
        hr_wire_encode(out, node->items[i]);
}

static const char *take_string(const char **at)
{
    const char *text = *at;
    *at += strlen(text) + 1;
    return text;
}

static const hr_node *take_node(hr_pool *pool, const char **at)
{
    struct node_header header;
    memcpy(&header, *at, sizeof header);
    *at += sizeof header;
    const char *uri = header.named ? take_string(at) : NULL;
    const hr_name *name = uri ? hr_name_new(pool, uri, take_string(at)) : NULL;
    hr_namespace *namespaces =
        header.namespaces ? HR_ARRAY(pool, hr_namespace, header.namespaces) : NULL;
    for (size_t i = 0; i < header.namespaces; i++) {
        namespaces[i].prefix = take_string(at);
        namespaces[i].uri = take_string(at);
        namespaces[i].next = i + 1 < header.namespaces ? &namespaces[i + 1] : NULL;
    }
    if (header.kind != HR_NODE_ELEMENT)
        return hr_leaf_in(pool, (hr_node_kind)header.kind, name, take_string(at), namespaces);
    const hr_node **items = HR_ARRAY(pool, const hr_node *, header.count);
    HR_EACH (i, &header)
        items[i] = take_node(pool, at);
    return hr_element(pool, name, items, header.count);
}

const hr_node *hr_wire_decode(hr_pool *pool, const char *bytes)
{
    return take_node(pool, &bytes);
}
