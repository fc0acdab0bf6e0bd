#pragma once

/* Turns off GSL's error handler, which aborts. Call it once, before any thread starts. */
void sx_solve_setup(void);
