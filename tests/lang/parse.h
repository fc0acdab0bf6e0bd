/* Parsing for tests. The wrong outcome fails the test. */
#pragma once

#include "lang/document.h"

SxDocument *sx_test_parse(const char *text);

/* Parses @text and frees it. */
SxDocument *sx_test_parse_take(char *text);

/* The message must name a place that starts as @place does, "3:" or "3:14:", and hold @words. */
void sx_test_refuse(const char *text, const char *place, const char *words);

/* Trees are written (* 2 x), with # before a constant, @ before time, $ before a quantity, ? before
 * a state and % before an argument. */
void sx_test_assert_tree(const SxExpr *expr, const char *expected);

/* Frees @text. */
void sx_test_assert_text(char *text, const char *expected);
