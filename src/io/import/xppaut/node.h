/* Formulas as trees. Nodes live in the importer's arena and never change, so trees share parts. */
#pragma once

#include "io/import/xppaut/importer.h"

typedef enum {
    SX_XPP_NODE_NUMBER,
    SX_XPP_NODE_OP,
    SX_XPP_NODE_SYMBOL, /* with operands, a call */
    SX_XPP_NODE_TIME,
    SX_XPP_NODE_PI,
    SX_XPP_NODE_DELAY, /* variable, delay */
    SX_XPP_NODE_CALL,  /* by name, of what the document has besides operations */

    /* Only before names are resolved. */
    SX_XPP_NODE_NAME,     /* with operands, a call */
    SX_XPP_NODE_SUM,      /* from, to, term */
    SX_XPP_NODE_INDEX,    /* i' */
    SX_XPP_NODE_INTEGRAL, /* the integrand, or the two sides of its # */
    SX_XPP_NODE_EARLIER,  /* t' */
} SxXppNodeKind;

struct SxXppNode {
    SxXppNodeKind kind;
    SxSpan span;
    union {
        double value;
        SxOp op;
        SxXppSymbol *symbol;
        const char *name;
    };
    SxXppNode **operands;
    guint n_operands;
    guint depth;
    guint size; /* with shared parts counted each time */
};

/* A copy of @model, with these operands. Beyond a limit it fails, and gives the number 0. */
SxXppNode *sx_xpp_node_new(SxXppImporter *self, SxXppNode model, SxXppNode *const *operands,
                           guint count);
SxXppNode *sx_xpp_node_number(SxXppImporter *self, SxSpan span, double value);
SxXppNode *sx_xpp_node_symbol(SxXppImporter *self, SxSpan span, SxXppSymbol *symbol);

/* What XPPAUT stores @places after @symbol. */
SxXppNode *sx_xpp_node_shifted(SxXppImporter *self, SxSpan span, const SxXppSymbol *symbol,
                               long places);

/* @b is NULL if @op takes one operand. */
SxXppNode *sx_xpp_node_op(SxXppImporter *self, SxOp op, SxXppNode *a, SxXppNode *b);

gboolean sx_xpp_node_is_op(const SxXppNode *node, SxOp op);
gboolean sx_xpp_node_is_number(const SxXppNode *node, double value);

guint sx_xpp_node_count(const SxXppNode *node, SxXppNodeKind kind);

/* Whether two resolved nodes are the same formula. */
gboolean sx_xpp_node_equal(const SxXppNode *a, const SxXppNode *b);

/* NaN unless a resolved @node is made of numbers and constants alone. */
double sx_xpp_node_evaluate(const SxXppNode *node);

/* Appends " in [lo, hi]", unless @range is empty. */
void sx_xpp_print_range(SxRange range, GString *out);

/* Appends a resolved @node in the document's language. */
void sx_xpp_node_print(const SxXppNode *node, GString *out);
