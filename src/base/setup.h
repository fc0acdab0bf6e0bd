#pragma once

/* Turns off GSL's error handler, which aborts, and tunes the allocator.
 * Call it once, before any thread starts. */
void sx_process_setup(void);
