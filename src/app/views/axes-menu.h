/* The choice of the plane's coordinates and scales. */
#pragma once

#include "app/views/choice-menu.h"

void sx_axes_menu_fill(SxChoiceMenu *menu, const SxDocument *document);
