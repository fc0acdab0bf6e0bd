/* What the benchmarks share: timing, peers in other programs, and the table that they print. */
#pragma once

#include "support/support.h"

typedef void (*SxBenchWork)(gpointer data);

/* The CPU time that the process has taken, in seconds. */
double sx_bench_cpu_clock(void);

/* The least CPU time of a few runs, in seconds. */
double sx_bench_cpu(SxBenchWork work, gpointer data);

/* Sorts @values, a GArray of double. NaN if there are none. */
double sx_bench_percentile(GArray *values, guint percent);

/* Runs @task and @baseline by turns, and prints a row: the median time of @task by the wall clock,
 * and its median ratio to the run of @baseline that follows. */
void sx_bench_compare(const char *name, SxBenchWork work, gpointer task, gpointer baseline);

/* Likewise prints what a task gains when it is @shared between two threads. Two one-thread @singles
 * run side by side too, to show what the second core is worth at the time. */
void sx_bench_threads(SxBenchWork work, gpointer shared, const gpointer singles[2]);

/* Runs a task of peers.py and returns its CPU time. It must print @count answers after that. */
double sx_bench_peer(const char *task, double *answers, guint count);

/* The instruction sets that this processor has, widest first: switches to the next and gives its
 * name, or switches back and gives NULL. Start @cursor at 0. */
const char *sx_bench_next_vectors(guint *cursor);

void sx_bench_heading(const char *title);

/* A row of the table: a time, and how many times @ours it is. */
void sx_bench_row(const char *name, double seconds, double ours);

/* Prints the gap between two answers, and ends the program if it is beyond @allowed. */
void sx_bench_agree(const char *what, double gap, double allowed);
