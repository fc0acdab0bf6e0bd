/* Runs a fit in the background, and moves the session's values along with it, a frame at a time, as
 * one step of history. Any other change to the document ends the run. */
#pragma once

#include "app/document/session.h"

typedef struct SxFitRun SxFitRun;

/* Called once, when the run has ended by itself. It may free the run. */
typedef void (*SxFitRunEnded)(gpointer data);

/* NULL, after a message to the user, if the document cannot be fitted. */
SxFitRun *sx_fit_run_new(SxSession *session, SxFitRunEnded ended, gpointer data);

/* A run that has not ended is cancelled, and its changes are taken back. */
void sx_fit_run_free(SxFitRun *self);
