/* The events at the start are run as XPPAUT runs them (see events.c), on formulas. Whether one is
 * due is decided from the values that the file gives its parameters. */
#include "io/import/xppaut/start.h"

#include "io/import/xppaut/events.h"
#include "io/import/xppaut/substitution.h"
#include "io/import/xppaut/uses.h"

#include <glib/gi18n.h>
#include <math.h>

/* XPPAUT takes a smaller condition for 0. */
#define ZERO 5e-16

/* XPPAUT looks for events once before it writes the first row, and once more before it steps. */
#define N_PASSES 2

typedef struct {
    SxXppImporter *importer;
    GHashTable *values;     /* of the variables, the held symbols and the fixed quantities */
    GHashTable *parameters; /* their numbers */
    GHashTable *fixed;
    SxXppNode *zero;
    SxXppNode *time;
} Start;

typedef struct {
    const SxXppEvent *event;
    double before; /* its condition, before any event */
    guint round;   /* in which it is due; 0 if none */
} Candidate;

static SxXppNode *
write_out(const Start *self, SxXppNode *node, SxXppNode *time)
{
    return sx_xpp_substitute(
        &(SxXppSubstitution){self->importer, self->values, SX_XPP_EXPAND_ALL, time}, node);
}

static double
evaluate(const Start *self, SxXppNode *node)
{
    return sx_xpp_node_evaluate(sx_xpp_substitute(
        &(SxXppSubstitution){self->importer, self->parameters}, write_out(self, node, self->time)));
}

static void
note_fixed_quantity(const Start *self, const SxXppNode *formula)
{
    const SxXppNode *use = sx_xpp_find_use(formula, self->fixed);

    if (use)
        sx_xpp_note(self->importer, use->span,
                    _("as in XPPAUT, the fixed quantity “%s” is still 0 at the start"),
                    use->symbol->spelling);
}

/* XPPAUT's clock still shows 0 then, whatever t0 is. */
static void
update_derived(const Start *self)
{
    SxXppImporter *importer = self->importer;
    const GPtrArray *quantities = importer->symbols[SX_XPP_QUANTITY];

    for (guint i = 0; i < quantities->len; i++)
        if (((SxXppSymbol *)quantities->pdata[i])->derived)
            g_hash_table_remove(self->values, quantities->pdata[i]);
    for (guint i = 0; i < quantities->len; i++) {
        SxXppSymbol *quantity = quantities->pdata[i];

        if (!quantity->derived || !quantity->varies)
            continue;
        note_fixed_quantity(self, quantity->formula);
        g_hash_table_insert(self->values, quantity, write_out(self, quantity->formula, self->zero));
    }
}

static void
run_round(const Start *self, const GArray *candidates, guint round)
{
    g_autoptr(GArray) postponed = g_array_new(FALSE, FALSE, sizeof(SxXppChange));

    for (guint i = 0; i < candidates->len; i++) {
        const Candidate *candidate = &g_array_index(candidates, Candidate, i);

        for (guint k = 0; candidate->round == round && k < candidate->event->n_changes; k++) {
            SxXppChange change = candidate->event->changes[k];

            note_fixed_quantity(self, change.value);
            change.value = write_out(self, change.value, self->time);
            if (change.target->symbol->kind == SX_XPP_VARIABLE)
                g_hash_table_insert(self->values, change.target->symbol, change.value);
            else
                g_array_append_val(postponed, change);
        }
    }
    for (guint i = 0; i < postponed->len; i++) {
        const SxXppChange *change = &g_array_index(postponed, SxXppChange, i);

        g_hash_table_insert(self->values, change->target->symbol, change->value);
    }
    if (postponed->len > 0)
        update_derived(self);
}

static gboolean
is_set_off(const Start *self, const Candidate *candidate)
{
    double after = evaluate(self, candidate->event->condition);
    double rise = after - candidate->before;

    return candidate->before * after <= 0 && fabs(rise) > SX_XPP_LEAST_JUMP &&
           rise * candidate->event->direction >= 0;
}

static void
run_events(const Start *self)
{
    const GPtrArray *events = self->importer->events;
    g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
    gboolean any = FALSE;

    for (guint i = 0; i < events->len; i++) {
        Candidate candidate = {events->pdata[i]};

        candidate.before = evaluate(self, candidate.event->condition);
        candidate.round = candidate.event->direction == 0 && fabs(candidate.before) < ZERO;
        any |= candidate.round > 0;
        g_array_append_val(candidates, candidate);
    }

    for (guint round = 1; any && !self->importer->error; round++) {
        run_round(self, candidates, round);
        any = FALSE;
        for (guint i = 0; i < candidates->len; i++) {
            Candidate *candidate = &g_array_index(candidates, Candidate, i);

            if (candidate->round == 0 && is_set_off(self, candidate)) {
                candidate->round = round + 1;
                any = TRUE;
            }
        }
    }
}

/* XPPAUT finds no event at a start later than t = 1. */
static gboolean
may_have_events(const SxXppImporter *importer)
{
    for (guint i = 0; i < importer->events->len; i++)
        if (((SxXppEvent *)importer->events->pdata[i])->direction == 0)
            return importer->start_time < 1;
    return FALSE;
}

static void
add_symbol(const Start *self, SxXppSymbol *symbol, SxXppNode *given)
{
    SxXppImporter *importer = self->importer;
    SxXppSubstitution definitions = {importer, NULL, SX_XPP_EXPAND_ALL, self->time};
    SxXppNode *value = given           ? given
                       : symbol->start ? sx_xpp_substitute(&definitions, symbol->start)
                       : symbol->value != 0
                           ? sx_xpp_node_number(importer, symbol->span, symbol->value)
                           : self->zero;
    gboolean is_slider = symbol->kind == SX_XPP_PARAMETER && !symbol->is_held;

    g_hash_table_insert(is_slider ? self->parameters : self->values, symbol, value);
    if (symbol->kind == SX_XPP_QUANTITY && !symbol->derived)
        g_hash_table_add(self->fixed, symbol);
}

GHashTable *
sx_xpp_find_start(SxXppImporter *self, GHashTable *given)
{
    static const SxXppKind kinds[] = {SX_XPP_VARIABLE, SX_XPP_PARAMETER, SX_XPP_QUANTITY,
                                      SX_XPP_WIENER,   SX_XPP_MARKOV,    SX_XPP_MEMORY};
    g_autoptr(GHashTable) parameters = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) fixed = g_hash_table_new(NULL, NULL);
    Start start = {self,
                   g_hash_table_new(NULL, NULL),
                   parameters,
                   fixed,
                   sx_xpp_node_number(self, (SxSpan){0, 0}, 0),
                   sx_xpp_node_number(self, (SxSpan){0, 0}, self->start_time)};

    for (guint k = 0; k < G_N_ELEMENTS(kinds); k++) {
        for (guint i = 0; i < self->symbols[kinds[k]]->len; i++) {
            SxXppSymbol *symbol = self->symbols[kinds[k]]->pdata[i];

            add_symbol(&start, symbol, given ? g_hash_table_lookup(given, symbol) : NULL);
        }
    }
    update_derived(&start);
    for (guint pass = 0; pass < N_PASSES && may_have_events(self); pass++) {
        if (pass > 0)
            update_derived(&start);
        run_events(&start);
    }
    return start.values;
}
