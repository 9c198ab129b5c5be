/* SPDX-License-Identifier: MIT */
#include "teacher/queue.h"

#include <string.h>

struct request {
    struct request *next;
    hr_question *const *questions;
    size_t count;
    bool done;
    const hr_error *error;
};

struct desk {
    struct desk *next;
    hr_conjunction *conjunction;
    hr_question **questions; /* room for a batch */
};

struct hr_queue {
    size_t batch;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    struct desk *free;
    struct request *first, **last;
};

static void free_queue(void *argument)
{
    hr_queue *queue = argument;
    pthread_mutex_destroy(&queue->lock);
    pthread_cond_destroy(&queue->changed);
}

hr_queue *hr_queue_new(hr_pool *pool, hr_conjunction *const *conjunctions, size_t count,
                       size_t batch)
{
    hr_queue *queue = HR_NEW(pool, hr_queue);
    queue->batch = batch;
    queue->last = &queue->first;
    for (size_t i = count; i-- > 0;) {
        struct desk *desk = HR_NEW(pool, struct desk);
        *desk = (struct desk){queue->free, conjunctions[i], HR_ARRAY(pool, hr_question *, batch)};
        queue->free = desk;
    }
    pthread_mutex_init(&queue->lock, NULL);
    pthread_cond_init(&queue->changed, NULL);
    hr_pool_defer(pool, free_queue, queue);
    return queue;
}

/* Called with the lock, which it gives up while the conjunction works. */
static void serve_oldest(hr_queue *queue)
{
    struct desk *desk = queue->free;
    queue->free = desk->next;
    struct request *taken = queue->first;
    size_t count = 0, requests = 0;
    for (; queue->first && count + queue->first->count <= queue->batch; requests++) {
        const struct request *request = queue->first;
        memcpy(desk->questions + count, request->questions, request->count * sizeof(hr_question *));
        count += request->count;
        queue->first = request->next;
    }
    if (!queue->first)
        queue->last = &queue->first;

    pthread_mutex_unlock(&queue->lock);
    const hr_error *error = hr_conjunction_judge(desk->conjunction, desk->questions, count);
    pthread_mutex_lock(&queue->lock);

    for (; requests--; taken = taken->next) {
        taken->error = error;
        taken->done = true;
    }
    desk->next = queue->free;
    queue->free = desk;
    pthread_cond_broadcast(&queue->changed);
}

const hr_error *hr_queue_judge(hr_queue *queue, hr_question *const *questions, size_t count)
{
    struct request request = {.questions = questions, .count = count};
    pthread_mutex_lock(&queue->lock);
    *queue->last = &request;
    queue->last = &request.next;
    while (!request.done) {
        if (queue->free && queue->first)
            serve_oldest(queue);
        else
            pthread_cond_wait(&queue->changed, &queue->lock);
    }
    pthread_mutex_unlock(&queue->lock);
    /* NOLINTNEXTLINE(clang-analyzer-core.StackAddressEscape): once done, it has left the queue */
    return request.error;
}
