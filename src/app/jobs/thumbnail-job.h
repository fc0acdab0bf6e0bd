/* Small pictures of a document's portrait, drawn off the main thread. */
#pragma once

#include "app/jobs/job-queue.h"
#include "lang/document.h"

#include <gtk/gtk.h>

typedef struct {
    SxDocument *document;
    int width;
    int height;
    int scale; /* pixels to each unit of the width and the height */

    /* The results, which are NULL if the document gives no system. */
    GdkTexture *light;
    GdkTexture *dark;
} SxThumbnailJob;

/* Returns the queue that runs a copy of @job. Freeing it cancels the job. */
SxJobQueue *sx_thumbnail_job_start(const SxThumbnailJob *job, SxJobDone done, gpointer data);
