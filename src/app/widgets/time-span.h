/* An entry for how long orbits run. Up and Down double and halve it. */
#pragma once

#include "app/document/session.h"

#include <gtk/gtk.h>

GtkWidget *sx_time_span_new(SxSession *session);

/* A run of these is one step of history. */
void sx_time_span_scale(SxSession *session, double factor);
