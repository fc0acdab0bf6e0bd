/* A page of the manual, which is built into the program, as widgets. */
#pragma once

#include <gtk/gtk.h>

/* A page is named by its path in docs/, such as "methods/maps.md". NULL if there is none. */
char *sx_help_read(const char *page);

/* What a @link on @page leads to, such as "language.md#maps"; NULL if it leaves the manual. */
char *sx_help_resolve(const char *page, const char *link);

/* The page must exist. A link activates "app.help" with its target. */
GtkWidget *sx_help_page_new(const char *page);

/* The heading that has this anchor, or NULL. */
GtkWidget *sx_help_page_find_heading(GtkWidget *page, const char *anchor);
