/* Changes to a text, collected by their places in the original and then made at once.
 * No comment is lost: one inside a replaced span moves to a line of its own above. */
#pragma once

#include "base/source.h"

typedef struct SxPatch SxPatch;

/* @text must outlive the patch. */
SxPatch *sx_patch_new(const char *text);

/* Spans must not overlap or cut a token. Insertions at one place keep their order. */
void sx_patch_replace(SxPatch *self, SxSpan span, const char *replacement);

/* Removes a statement, and its line if no comment is left on it. */
void sx_patch_remove_statement(SxPatch *self, SxSpan span);

/* The same for one that may share its line with others. */
void sx_patch_remove_piece(SxPatch *self, SxSpan span);

/* Whether the lines of @span hold nothing else but punctuation and a comment. */
gboolean sx_span_is_alone(const char *text, SxSpan span);

/* Adds @lines below the line that holds @offset, or above it and the comments on top of it. */
void sx_patch_add_below(SxPatch *self, guint offset, const char *lines);
void sx_patch_add_above(SxPatch *self, guint offset, const char *lines);

/* Gives the new text, and frees the patch. */
char *sx_patch_finish(SxPatch *self);

/* The text of @span on one line, without comments. */
char *sx_span_flatten(const char *text, SxSpan span);

/* The same for all of a formula that was typed into a form. */
char *sx_formula_flatten(const char *typed);
