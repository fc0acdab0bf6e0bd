/* The one thread pool of the process. Threads are made on demand and then reused. Most code wants
 * sx_parallel_run() or, in the window, an SxJobQueue. */
#pragma once

#include <glib.h>

/* On Linux these are nice values; each step below HIGH about halves the share of a busy core.
 * Elsewhere all threads have the same priority. */
typedef enum {
    SX_PRIORITY_MAIN, /* that of the main thread, and of any other outside the pool */
    SX_PRIORITY_HIGH,
    SX_PRIORITY_MEDIUM,
    SX_PRIORITY_LOW,
    SX_N_PRIORITIES,
} SxPriority;

typedef void (*SxThreadFunc)(gpointer data);

/* Starts @func on a thread of the pool, and returns at once. A thread cannot raise its priority,
 * so @priority must not be above the caller's. Aborts if the system grants no thread. */
void sx_thread_pool_start(SxPriority priority, SxThreadFunc func, gpointer data);

/* Calls @func on the caller's thread, and at the same time on up to @n_helpers threads of the same
 * priority. Helpers that have not begun when the caller's own call ends are withdrawn, and the
 * others are waited for. So nested use cannot deadlock, but any one call must be able to do all
 * the work. @n_helpers is at least 1. */
void sx_thread_pool_share(guint n_helpers, SxThreadFunc func, gpointer data);
