/* The style sheet, and small helpers for widgets that the panels share. */
#pragma once

#include "figure/theme.h"

#include <adwaita.h>

#define SX_PANELS_RESOURCE(name) "/org/separatrix/Separatrix/panels/" name

/* G_DEFINE_FINAL_TYPE() for a widget whose template is all that its instances need at first. */
/* NOLINTBEGIN(bugprone-macro-parentheses): a type cannot stand in brackets */
#define SX_DEFINE_TEMPLATE_WIDGET(Type, prefix, PARENT)                                            \
    G_DEFINE_FINAL_TYPE(Type, prefix, PARENT)                                                      \
    static void prefix##_init(Type *self)                                                          \
    {                                                                                              \
        gtk_widget_init_template(GTK_WIDGET(self));                                                \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

/* Adds the panels' style sheet to the default display, once. */
void sx_ui_install_css(void);

gboolean sx_ui_is_dark(void);

/* What is drawn, such as plots and equations, grows by this factor with larger type. */
double sx_ui_get_zoom(GtkWidget *widget);

/* Calls @changed with @object at each switch between light and dark, while @object lives. */
void sx_ui_watch_dark(gpointer object, GCallback changed);

void sx_ui_set_class(gpointer widget, const char *css_class, gboolean present);

GtkWidget *sx_ui_new_heading(const char *title);

/* Opens @popover at a place in @widget. */
void sx_ui_pop_up_at(GtkPopover *popover, GtkWidget *widget, double x, double y);

/* Removes @first, which may be NULL, and the children after it. */
void sx_ui_remove_from(GtkBox *box, GtkWidget *first);

/* Hides the label if @markup is NULL or empty. Costs no layout when nothing changes. */
void sx_ui_show_markup(GtkLabel *label, const char *markup);

/* Plain text, or NULL for none. Cheap if it has not changed. */
void sx_ui_set_tooltip(gpointer widget, const char *text);
