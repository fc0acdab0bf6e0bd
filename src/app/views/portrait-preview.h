/* A tooltip with a small portrait of a document, which is drawn in the background. */
#pragma once

#include "lang/document.h"

#include <gtk/gtk.h>

typedef struct SxPortraitPreview SxPortraitPreview;

/* Free it as @widget is finalized. */
SxPortraitPreview *sx_portrait_preview_new(GtkWidget *widget);
void sx_portrait_preview_free(SxPortraitPreview *self);

/* @document is NULL for no tooltip. The @caption is plain text. */
void sx_portrait_preview_show(SxPortraitPreview *self, SxDocument *document, const char *caption);
