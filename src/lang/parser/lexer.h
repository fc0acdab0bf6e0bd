/* Text to tokens. Pasted symbols become the tokens of their plain spellings. */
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
} SxToken;

/* The tokens from @first up to, but without, @end. */
typedef struct {
    const SxToken *first;
    const SxToken *end;
} SxTokenRange;

/* A copy reads ahead without moving the original. */
typedef struct {
    const char *text; /* valid UTF-8 */
    const char *at;
    SxArena *arena;
    gboolean owes_prime; /* ẋ is the two tokens of x' */
    gboolean owes_open;  /* x_{t+1} has the tokens of x(t+1) */
    gboolean in_braces;
} SxLexer;

SxToken sx_lexer_next(SxLexer *self);

/* The token in plain characters, and whether it is set off from the one before it. */
const char *sx_token_spelling(const SxToken *token);
gboolean sx_token_needs_space(const SxToken *token);

/* Spellings that differ only in type, such as k₁, 𝑘1 and k1, are one name. */
char *sx_name_normalize(const char *name);
