/* Shows the keys: an AdwShortcutsDialog, or before libadwaita 1.8 a GtkShortcutsWindow. */
#pragma once

#include <gtk/gtk.h>

typedef struct {
    const char *title; /* not yet translated */
    const char *keys;  /* with spaces between; NULL for the heading of a group */
    const char *action;
} SxShortcut;

/* The first of @shortcuts is a heading. */
void sx_shortcut_list_present(GtkWindow *parent, const SxShortcut *shortcuts, gsize count);
