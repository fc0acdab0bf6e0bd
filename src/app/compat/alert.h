/* A question or a message over a window: an AdwAlertDialog, or before libadwaita 1.5 an
 * AdwMessageDialog. Both emit "response" with the id of the answer, and go with their parent. */
#pragma once

#include <adwaita.h>

typedef struct {
    const char *id; /* "close" is also what Escape answers */
    const char *label;
    AdwResponseAppearance appearance;
} SxAlertAnswer;

/* @answers end with an empty one. Enter gives the suggested answer, or the only one. @child stands
 * under the body, and may be NULL. */
GtkWidget *sx_alert_present(GtkWindow *parent, const char *heading, const char *body,
                            GtkWidget *child, const SxAlertAnswer *answers);

void sx_alert_allow(GtkWidget *alert, const char *id, gboolean allowed);

void sx_alert_close(GtkWidget *alert);
