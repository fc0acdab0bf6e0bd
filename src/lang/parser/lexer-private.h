/* What lexer.c and lexer-latex.c share. */
#pragma once

#include "lang/parser/lexer.h"

/* Keeps a copy of @text. */
SxToken sx_lexer_make_token(SxLexer *self, SxTokenKind kind, const char *text);
gboolean sx_lexer_is_letter(const char *at);
gboolean sx_lexer_continues_name(const char *at);

/* Finishes the name in @stem with the subscript under the cursor, if there is one. */
SxToken sx_lexer_read_subscript(SxLexer *self, GString *stem);

gboolean sx_lexer_at_latex(const SxLexer *self);

/* FALSE if what it has passed is mere layout, and no token. */
gboolean sx_lexer_read_latex(SxLexer *self, SxToken *token);

SxEnvironment sx_lexer_get_environment(const SxLexer *self);
