/* Buttons that put a usual kind of noise on the model, and that draw its noise afresh. */
#pragma once

#include "app/document/session.h"

#include <gtk/gtk.h>

GtkWidget *sx_noise_menu_new(SxSession *session);
GtkWidget *sx_new_noise_button_new(SxSession *session);
