/* A piece of a formula: marks placed about a baseline, and the places where it may break. */
#pragma once

#include "figure/canvas/canvas.h"

typedef enum {
    SX_MARK_TEXT,
    SX_MARK_RULE,
    SX_MARK_RADICAL,
    SX_MARK_PARENTHESIS,
    SX_MARK_BRACE,
    SX_MARK_BAR,
    SX_MARK_FLOOR,
    SX_MARK_CEILING,
} SxMarkKind;

typedef struct {
    SxMarkKind kind;
    SxText *text;     /* borrowed */
    double inset;     /* of the text, whose ink may reach to the left of its start */
    gboolean closing; /* a fence that faces left */
    double weight;    /* of its lines */
    SxPoint at;       /* the left end of its baseline */
    double width;
    double ascent;
    double descent;
} SxMark;

typedef enum {
    SX_BREAK_TERM,
    SX_BREAK_DOT,
    SX_BREAK_FACTOR, /* the new line needs a multiplication sign */
} SxBreakKind;

typedef struct {
    guint mark;  /* the first of the new line */
    guint depth; /* deeper breaks are worse */
    SxBreakKind kind;
} SxBreak;

typedef struct {
    double width;
    double ascent;
    double descent;
    GArray *marks;  /* SxMark */
    GArray *breaks; /* SxBreak */
} SxMathBox;

SxMathBox *sx_math_box_new(void);
SxMathBox *sx_math_box_new_mark(SxMark mark);
void sx_math_box_free(SxMathBox *self);

/* These free @other. Placing grows the box as needed, and forgets the other's breaks. */
void sx_math_box_place(SxMathBox *self, SxMathBox *other, double x, double y);
void sx_math_box_append(SxMathBox *self, SxMathBox *other);

/* Lets a line end before what is appended next. */
void sx_math_box_allow_break(SxMathBox *self, SxBreakKind kind);

/* Returns lines, as boxes, of at most @width where the breaks allow. Those that go on with a
 * product start with @times. */
GPtrArray *sx_math_box_break(const SxMathBox *self, double width, const SxMathBox *times);

void sx_math_box_draw(const SxMathBox *self, SxCanvas *canvas, SxColor color);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxMathBox, sx_math_box_free)
