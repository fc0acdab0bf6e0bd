#include "io/import/xppaut/networks.h"

#include "io/import/xppaut/symbols.h"
#include "io/import/xppaut/tables.h"
#include "lang/capacity.h"

#include <glib/gi18n.h>
#include <math.h>

typedef enum {
    CONVOLUTION, /* (ends, members, reach, weights, u) */
    SPARSE,      /* (members, links, weights, sources, u) */
    MATRIX,      /* (links, members, weights, u) */
    N_SHAPES,
} Shape;

/* With an f before its name, each takes (…, v, f) as well, and weighs f(u, v) in place of u. */
static const struct {
    const char *name;
    guint n_arguments;
    guint members; /* these are places among the arguments */
    guint links;
    guint weights;
} shapes[N_SHAPES] = {{"conv", 5, 1, 2, 3}, {"sparse", 5, 0, 1, 2}, {"mmult", 4, 1, 0, 2}};

typedef struct {
    SxXppImporter *importer;
    Shape shape;
    char ends; /* of a convolution: e for even, p for periodic, else zero */
    long n_members;
    long n_links; /* of each member */
    SxXppSymbol *weights;
    SxXppSymbol *sources;
    SxXppSymbol *from;
    SxXppSymbol *to;
    SxXppSymbol *function; /* NULL if none */
} Network;

static SxXppSymbol *
find_argument(SxXppImporter *self, const SxXppNode *node, SxXppKind kind)
{
    SxXppSymbol *symbol = node->kind == SX_XPP_NODE_NAME ? sx_xpp_find(self, node->name) : NULL;

    if (kind == SX_XPP_TABLE && !(symbol && symbol->kind == kind))
        sx_xpp_fail(self, SX_SOURCE_ERROR_MEANING, node->span, _("expected the name of a table"));
    if (kind == SX_XPP_FUNCTION && !(symbol && symbol->n_arguments == 2))
        sx_xpp_fail(self, SX_SOURCE_ERROR_MEANING, node->span,
                    _("expected the name of a function of two arguments"));
    if (kind == SX_XPP_VARIABLE && !(symbol && symbol->store))
        sx_xpp_fail(self, SX_SOURCE_ERROR_MEANING, node->span,
                    _("expected the first variable of an array"));
    return symbol;
}

static long
read_count(SxXppImporter *self, const SxXppNode *node)
{
    if (node->kind == SX_XPP_NODE_NUMBER && node->value >= 1 && node->value <= SX_MAX_DEFINITIONS)
        return (long)node->value;
    sx_xpp_fail(self, SX_SOURCE_ERROR_MEANING, node->span, _("expected a number from 1 to %d"),
                SX_MAX_DEFINITIONS);
    return 1;
}

static Network
read_network(SxXppImporter *importer, const SxXppNode *call)
{
    const char *name = call->kind == SX_XPP_NODE_NAME ? call->name : "";
    gboolean has_function = g_ascii_tolower(*name) == 'f';
    SxXppNode *const *arguments = call->operands;
    Network self = {importer};

    while (self.shape < N_SHAPES &&
           g_ascii_strcasecmp(name + has_function, shapes[self.shape].name))
        self.shape++;
    if (self.shape == N_SHAPES ||
        call->n_operands != shapes[self.shape].n_arguments + 2 * has_function) {
        sx_xpp_refuse(importer, call->span,
                      _("“special” arrays other than conv, sparse, mmult and their f forms"));
        return self;
    }

    guint last = shapes[self.shape].n_arguments - 1;
    self.ends = arguments[0]->kind == SX_XPP_NODE_NAME ? g_ascii_tolower(*arguments[0]->name) : '0';
    self.n_members = read_count(importer, arguments[shapes[self.shape].members]);
    self.n_links = read_count(importer, arguments[shapes[self.shape].links]);
    self.n_links += self.shape == CONVOLUTION ? self.n_links + 1 : 0;
    self.weights = find_argument(importer, arguments[shapes[self.shape].weights], SX_XPP_TABLE);
    self.from = find_argument(importer, arguments[last], SX_XPP_VARIABLE);
    if (self.shape == SPARSE)
        self.sources = find_argument(importer, arguments[last - 1], SX_XPP_TABLE);
    if (has_function) {
        self.to = find_argument(importer, arguments[last + 1], SX_XPP_VARIABLE);
        self.function = find_argument(importer, arguments[last + 2], SX_XPP_FUNCTION);
    }

    long needed = self.shape == CONVOLUTION ? self.n_links : self.n_links * self.n_members;
    if (!importer->error && (self.weights->table->count < needed ||
                             (self.sources && self.sources->table->count < needed)))
        sx_xpp_fail(importer, SX_SOURCE_ERROR_MEANING, call->span,
                    _("the tables of this array need %ld values each"), needed);
    return self;
}

/* The place in the array that a link reads; negative if it reads none. */
static long
find_source(const Network *self, long member, long link)
{
    long n = self->n_members, place = member + link - self->n_links / 2;

    if (self->shape == MATRIX)
        return link;
    if (self->shape == SPARSE) {
        double source = sx_xpp_table_value(self->importer, self->sources,
                                           (guint)(member * self->n_links + link));
        return fabs(source) < SX_MAX_OPERATIONS ? (long)source : SX_MAX_OPERATIONS;
    }
    if (self->ends == 'p')
        return (place % n + n) % n;
    if (self->ends != 'e')
        return place < n ? place : -1;
    place = labs(place);
    return place < n ? place : place < 2 * n ? labs(2 * n - 2 - place) : -1;
}

/* A convolution's weights are used by every member, so each gets a name. */
static SxXppNode *
find_weight(const Network *self, long member, long link, SxSpan span)
{
    SxXppImporter *importer = self->importer;
    const SxXppTable *table = self->weights->table;
    guint index = (guint)(self->shape == CONVOLUTION ? link : member * self->n_links + link);
    SxXppNode *known = sx_xpp_find_member(self->weights, index);

    if (known)
        return known;
    if (table->values)
        return sx_xpp_node_number(importer, span, table->values[index]);

    SxXppNode *knot = sx_xpp_node_number(importer, span, sx_xpp_table_knot(table, index));
    SxXppNode *value = sx_xpp_node_new(
        importer, (SxXppNode){SX_XPP_NODE_SYMBOL, span, .symbol = self->weights}, &knot, 1);
    return self->shape == CONVOLUTION ? sx_xpp_add_member(importer, self->weights, index, value)
                                      : value;
}

static SxXppNode *
build_term(const Network *self, long member, long link, SxSpan span)
{
    SxXppImporter *importer = self->importer;
    long source = find_source(self, member, link);

    if (source < 0)
        return NULL;

    SxXppNode *input = sx_xpp_node_shifted(importer, span, self->from, source);
    if (self->function)
        input = sx_xpp_node_new(
            importer, (SxXppNode){SX_XPP_NODE_SYMBOL, span, .symbol = self->function},
            (SxXppNode *[]){input, sx_xpp_node_shifted(importer, span, self->to, member)}, 2);
    return sx_xpp_node_op(importer, SX_OP_MULTIPLY, find_weight(self, member, link, span), input);
}

SxXppNode *
sx_xpp_network_member(SxXppImporter *self, SxXppSymbol *network, long index, SxSpan use)
{
    Network parts = read_network(self, network->formula);
    SxXppNode *sum = NULL;

    if (index < 0 || index >= parts.n_members)
        sx_xpp_fail(self, SX_SOURCE_ERROR_MEANING, use, _("“%s” has no member %ld"),
                    network->spelling, index);
    if (self->error || !parts.weights)
        return network->formula;
    if (sx_xpp_find_member(network, (guint)index))
        return sx_xpp_find_member(network, (guint)index);

    for (long link = 0; link < parts.n_links && !self->error; link++) {
        SxXppNode *term = build_term(&parts, index, link, network->span);

        sum = sum && term ? sx_xpp_node_op(self, SX_OP_ADD, sum, term) : sum ? sum : term;
    }
    return sx_xpp_add_member(self, network, (guint)index,
                             sum ? sum : sx_xpp_node_number(self, network->span, 0));
}
