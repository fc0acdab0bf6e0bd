/* A menu of settings, built afresh from the document each time that it opens. */
#pragma once

#include "app/document/session.h"

#include <gtk/gtk.h>

typedef struct SxChoiceMenu SxChoiceMenu;

typedef void (*SxChoiceFill)(SxChoiceMenu *menu, const SxDocument *document);
typedef void (*SxChoose)(SxSession *session, guint value);
typedef void (*SxChooseOnAxis)(SxSession *session, guint axis, guint value);

/* @button is sensitive while the session has a document. Any edit closes the menu. */
void sx_choice_menu_attach(GtkMenuButton *button, SxSession *session, SxChoiceFill fill);

SxSession *sx_choice_menu_get_session(SxChoiceMenu *self);

/* @title may be NULL. */
void sx_choice_menu_begin_section(SxChoiceMenu *self, const char *title);

typedef struct {
    const char *label; /* plain text; NULL to show the name */
    const char *name;  /* of a coordinate or a parameter */
    gboolean on;
    SxChoose choose;
    guint value;
    SxChooseOnAxis choose_on_axis; /* if set, it is called instead */
    guint axis;
} SxChoice;

typedef enum {
    SX_CHOICE_OPTION, /* one of several */
    SX_CHOICE_SWITCH, /* goes on and off by itself */
    SX_CHOICE_COMMAND,
} SxChoiceKind;

void sx_choice_menu_add(SxChoiceMenu *self, SxChoiceKind kind, SxChoice choice);
void sx_choice_menu_add_action(SxChoiceMenu *self, const char *label, const char *detailed_action);

/* An option for each coordinate, or each parameter, with its index for the value. */
void sx_choice_menu_add_coordinates(SxChoiceMenu *self, guint axis, guint chosen,
                                    SxChooseOnAxis choose);
void sx_choice_menu_add_parameters(SxChoiceMenu *self, guint axis, guint chosen,
                                   SxChooseOnAxis choose);

/* The switch "Logarithmic", whose value is whether it is to be on. */
void sx_choice_menu_add_log(SxChoiceMenu *self, guint axis, gboolean on, SxChooseOnAxis choose);
