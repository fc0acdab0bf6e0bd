/* Offers the editor the words that can stand at its cursor. */
#pragma once

#include "app/document/session.h"

#include <gtksourceview/gtksource.h>

#define SX_TYPE_WORD_PROVIDER (sx_word_provider_get_type())
G_DECLARE_FINAL_TYPE(SxWordProvider, sx_word_provider, SX, WORD_PROVIDER, GObject)

GtkSourceCompletionProvider *sx_word_provider_new(SxSession *session);
