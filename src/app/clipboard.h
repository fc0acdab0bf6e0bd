/* Copies the figure to the clipboard. */
#pragma once

#include "app/document/session.h"
#include "app/jobs/job-queue.h"

/* The SxJobDone for an export job that makes a PNG. It shows a message in the session. */
void sx_clipboard_take_figure(gpointer export_job, gpointer session);

/* Submits such a job for the session's phase portrait. */
void sx_clipboard_copy_figure(SxSession *session, SxJobQueue *queue);
