/* Text to tokens. Pasted symbols and LaTeX become the tokens of their plain spellings. */
#pragma once

#include "base/arena.h"
#include "base/source.h"

typedef enum {
    SX_TOKEN_END, /* of the statement, or of the text */
    SX_TOKEN_NEWLINE,
    SX_TOKEN_INVALID,
    SX_TOKEN_NUMBER,
    SX_TOKEN_INDEX, /* the number that an index stands for; not made by the lexer */
    SX_TOKEN_SUPERSCRIPT,
    SX_TOKEN_NAME,
    SX_TOKEN_STRING,
    SX_TOKEN_PRIME,
    SX_TOKEN_OPEN,
    SX_TOKEN_CLOSE,
    SX_TOKEN_OPEN_RANGE,
    SX_TOKEN_CLOSE_RANGE,
    SX_TOKEN_BAR,
    SX_TOKEN_POSITIVE_PART, /* the _+ after a bracket */
    SX_TOKEN_FRACTION,
    SX_TOKEN_ROOT,
    SX_TOKEN_CASES,    /* its rows follow in brackets, as `value: condition;` */
    SX_TOKEN_GAP,      /* a wide space, which may part two equations; it reaches no statement */
    SX_TOKEN_IMPLICIT, /* made by derivatives.c */
    SX_TOKEN_LIST_END, /* made by lists.c */

    /* From here on, each needs something after it, so a line that ends in one goes on. */
    SX_TOKEN_SEMICOLON,
    SX_TOKEN_COMMA,
    SX_TOKEN_COLON,
    SX_TOKEN_ASSIGN,
    SX_TOKEN_ARROW,
    SX_TOKEN_DOTS,
    SX_TOKEN_PLUS,
    SX_TOKEN_MINUS,
    SX_TOKEN_TIMES,
    SX_TOKEN_SLASH,
    SX_TOKEN_POWER,
    SX_TOKEN_LESS,
    SX_TOKEN_LESS_EQUAL,
    SX_TOKEN_GREATER,
    SX_TOKEN_GREATER_EQUAL,
    SX_TOKEN_EQUAL,
    SX_TOKEN_NOT_EQUAL,
    SX_TOKEN_AND,
    SX_TOKEN_OR,
    SX_TOKEN_NOT,
    SX_TOKEN_IF,
    SX_TOKEN_THEN,
    SX_TOKEN_ELSE,
} SxTokenKind;

typedef struct {
    SxTokenKind kind;
    SxSpan span;
    /* A name in its normal form, a number in ASCII, a string's contents, or what is invalid. */
    const char *text;
    gboolean is_brace; /* of a bracket */
    gboolean is_latex; /* it stands in a formula that is written in LaTeX */
} SxToken;

/* The tokens from @first up to, but without, @end. */
typedef struct {
    const SxToken *first;
    const SxToken *end;
} SxTokenRange;

typedef enum {
    SX_ENVIRONMENT_NONE,
    SX_ENVIRONMENT_ROWS, /* of equations, as in `align` */
    SX_ENVIRONMENT_CASES,
    SX_ENVIRONMENT_MATRIX,
} SxEnvironment;

/* A copy reads ahead without moving the original. */
typedef struct {
    const char *text; /* valid UTF-8 */
    const char *at;
    SxArena *arena;
    guint owed_primes;   /* ẍ is the three tokens of x'' */
    gboolean owes_open;  /* x_{t+1} has the tokens of x(t+1) */
    gboolean owes_brace; /* that bracket is a brace */
    gboolean in_braces;
    gboolean on_latex_line;
    SxTokenKind previous; /* the last token of the formula so far */
    SxEnvironment environments[8];
    guint n_environments;
} SxLexer;

SxToken sx_lexer_next(SxLexer *self);

/* 1 for an opening bracket of any shape, −1 for a closing one, else 0. */
int sx_token_bracket_step(const SxToken *token);

/* The token in plain characters, and whether it is set off from the one before it. */
const char *sx_token_spelling(const SxToken *token);
gboolean sx_token_needs_space(const SxToken *token);

/* Spellings that differ only in type, such as k₁, 𝑘1 and k1, are one name. */
char *sx_name_normalize(const char *name);
