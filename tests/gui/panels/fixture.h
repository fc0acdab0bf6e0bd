/* A panel in a window of its own, on a real session. Both must be finalised after each test. */
#pragma once

#include "app/panels/panels.h"
#include "gui/gui.h"

typedef struct {
    SxSession *session;
    GtkWidget *panel;
    GtkWindow *window;
} SxFixture;

typedef struct {
    const char *model;
    GtkWidget *(*new_panel)(SxSession *session);
} SxStaging;

void sx_fixture_add(const char *path, const SxStaging *staging,
                    void (*test)(SxFixture *f, gconstpointer staging));

/* Puts @text in the entry, as typing it and pressing Enter does. */
void sx_fixture_enter(GtkWidget *entry, const char *text);
