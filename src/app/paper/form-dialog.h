/* A small modal window with a list of labelled controls, which edit a session's document at once.
 * It closes if the model gets other variables or parameters meanwhile. */
#pragma once

#include "app/document/session.h"

#include <adwaita.h>

#define SX_TYPE_FORM_DIALOG (sx_form_dialog_get_type())
G_DECLARE_FINAL_TYPE(SxFormDialog, sx_form_dialog, SX, FORM_DIALOG, AdwWindow)

/* It belongs to the window of @origin. The session must have a document. */
SxFormDialog *sx_form_dialog_new(GtkWidget *origin, SxSession *session, const char *title);

/* Zeroed memory for the form's own state, which lasts as long as the dialog. */
gpointer sx_form_dialog_new_state(SxFormDialog *self, gsize size);

/* Starts another list under @heading, which may be NULL. */
void sx_form_dialog_begin_group(SxFormDialog *self, const char *heading);

/* These return the control. @label is plain text. */
gpointer sx_form_dialog_add(SxFormDialog *self, const char *label, GtkWidget *control);
GtkSwitch *sx_form_dialog_add_switch(SxFormDialog *self, const char *label, gboolean on);
GtkDropDown *sx_form_dialog_add_choice(SxFormDialog *self, const char *label,
                                       const char *const *options, guint chosen);

/* Two SxNumberEntry, for the ends of a range. They are empty where it is NaN. */
void sx_form_dialog_add_range(SxFormDialog *self, const char *label, SxRange range,
                              GtkWidget *entries[2]);

/* Under the lists. An empty @text hides it. */
void sx_form_dialog_set_remark(SxFormDialog *self, const char *text, gboolean is_error);

/* The button that Enter presses. It is called Done and closes the dialog, unless @activate is
 * given; that gets @state, and a Cancel button joins it. */
GtkWidget *sx_form_dialog_set_action(SxFormDialog *self, const char *label, GCallback activate,
                                     gpointer state);

/* Applies and frees @text, and closes. If it has an error, the dialog says so and stays. */
void sx_form_dialog_finish(SxFormDialog *self, char *text);
