/* A parallel loop over independent pieces of work, on the thread pool. */
#pragma once

#include <glib.h>

/* @wish if it is above 0, and otherwise the number of cores that the process may use. */
guint sx_parallel_threads(guint wish);

/* Calls @work once for each index below @count, in any order, and returns when all are done.
 * The caller's thread is one of the @threads, which are as for sx_parallel_threads(), and the
 * others have its priority. Loops may nest. */
void sx_parallel_run(guint count, guint threads, void (*work)(guint index, gpointer data),
                     gpointer data);
