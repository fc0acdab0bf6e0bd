/* Putting a document's quoted texts into another language. */
#pragma once

#include <glib.h>

typedef const char *(*SxTranslator)(const char *text, gpointer data);

/* Neighbouring `about` lines are translated as one text. An overlay's name is left alone. */
char *sx_translate_document(const char *text, SxTranslator translator, gpointer data);
