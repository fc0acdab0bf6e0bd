/* Decides what each symbol is in the document, and sums the reactions into rates of change. */
#include "io/import/sbml/importer.h"

#include <glib/gi18n.h>
#include <math.h>

static SxSbmlSymbol *
visit_symbol(SxSbmlImporter *self, guint index)
{
    SxSbmlSymbol *symbol = self->symbols->pdata[index];

    self->line = symbol->line;
    return symbol;
}

static gboolean
varies(SxSbmlImporter *self, SxSbmlSymbol *symbol)
{
    return sx_sbml_reads(self, sx_sbml_mention(self, symbol)) & SX_SBML_VARIES;
}

static void
forget_reads(SxSbmlImporter *self)
{
    for (guint i = 0; i < self->symbols->len; i++)
        visit_symbol(self, i)->knows_reads = FALSE;
    self->work += self->symbols->len;
}

static void
choose_roles(SxSbmlImporter *self)
{
    for (guint i = 0; i < self->symbols->len; i++) {
        SxSbmlSymbol *symbol = visit_symbol(self, i);

        if (symbol->role == SX_SBML_FUNCTION && !symbol->formula && symbol->is_mentioned)
            sx_sbml_fail(self, _("the function “%s” has no formula"), symbol->id);
        if (symbol->role != SX_SBML_PARAMETER && symbol->is_reset)
            sx_sbml_fail(self, _("an event changes “%s”, which has a formula"), symbol->id);
        if (symbol->role != SX_SBML_PARAMETER)
            continue;
        if (symbol->rate || symbol->reacts || symbol->is_reset)
            symbol->role = SX_SBML_VARIABLE;
        else if (symbol->has_initial_formula)
            symbol->role = SX_SBML_CONSTANT;
    }
}

/* Adds the symbols in @term that nothing else decides, and that may change. */
static void
find_unknowns(SxSbmlImporter *self, const SxSbmlTerm *term, GPtrArray *unknowns)
{
    SxSbmlSymbol *symbol = term->symbol;

    if (!sx_sbml_enter(self))
        return;
    if (symbol && symbol->visit != self->visit) {
        symbol->visit = self->visit;
        if (symbol->role <= SX_SBML_CONSTANT && !symbol->is_constant)
            g_ptr_array_add(unknowns, symbol);
    }
    for (guint i = 0; i < term->expr.n_operands; i++)
        find_unknowns(self, sx_sbml_operand(term, i), unknowns);
    sx_sbml_leave(self);
}

/* Takes @count of the algebraic rules, if they have just as many unknowns. */
static gboolean
take_block(SxSbmlImporter *self, guint first, guint count)
{
    g_autoptr(GPtrArray) unknowns = g_ptr_array_new();

    self->visit++;
    for (guint i = first; i < first + count; i++)
        find_unknowns(self, self->residuals->pdata[i], unknowns);
    if (unknowns->len != count)
        return FALSE;

    SxSbmlBlock *block = sx_arena_new(&self->arena, SxSbmlBlock, 1);
    *block = (SxSbmlBlock){sx_sbml_new_list(self), sx_sbml_new_list(self)};
    for (guint i = 0; i < count; i++) {
        ((SxSbmlSymbol *)unknowns->pdata[i])->role = SX_SBML_UNKNOWN;
        g_ptr_array_add(block->unknowns, unknowns->pdata[i]);
        g_ptr_array_add(block->residuals, g_ptr_array_remove_index(self->residuals, first));
    }
    g_ptr_array_add(self->blocks, block);
    return TRUE;
}

/* A rule with one unknown left is solved alone, and all that then remain together. */
static void
order_algebraic_rules(SxSbmlImporter *self)
{
    for (guint i = 0; i < self->residuals->len && !self->error;)
        i = take_block(self, i, 1) ? 0 : i + 1;
    if (self->residuals->len == 0 || take_block(self, 0, self->residuals->len))
        return;
    for (guint i = Model_getNumRules(self->model); i-- > 0;) {
        if (Rule_isAlgebraic(Model_getRule(self->model, i)))
            sx_sbml_go_to(self, Model_getRule(self->model, i));
    }
    sx_sbml_fail(self, _("the algebraic rules do not have as many unknowns as equations"));
}

/* SBML leaves a missing value undefined. Sizes and amounts have one that all simulators take. */
static void
supply_value(SxSbmlImporter *self, SxSbmlSymbol *symbol)
{
    gboolean is_species = symbol->type == SBML_SPECIES;

    if (symbol->role == SX_SBML_UNKNOWN) {
        symbol->initial = sx_sbml_number(self, 1);
    } else if (symbol->role == SX_SBML_PARAMETER && !symbol->is_mentioned && !symbol->derivative) {
        symbol->role = SX_SBML_UNUSED;
    } else if (is_species || symbol->type == SBML_COMPARTMENT ||
               symbol->type == SBML_SPECIES_REFERENCE) {
        symbol->initial = sx_sbml_number(self, is_species ? 0 : 1);
        sx_sbml_note(self, _("“%s” has no value, and is taken as %d"), symbol->id, !is_species);
    } else {
        sx_sbml_fail(self, _("“%s” has no value"), symbol->id);
    }
}

/* It is the amount that stays when a compartment changes its size, not the concentration. */
static void
follow_amount(SxSbmlImporter *self, SxSbmlSymbol *species)
{
    SxSbmlSymbol *amount = sx_sbml_add_symbol(self, sx_sbml_print(self, "%s_amount", species->id));
    SxSbmlTerm *size = sx_sbml_mention(self, species->compartment);

    if (!species->initial) {
        species->is_mentioned = TRUE;
        supply_value(self, species);
    }
    if (!species->has_initial_formula && sx_sbml_is_op(species->initial, SX_OP_DIVIDE))
        amount->initial = sx_sbml_operand(species->initial, 0);
    else if (sx_sbml_is_number(species->initial, 0))
        amount->initial = species->initial;
    else
        amount->initial = sx_sbml_op(self, SX_OP_MULTIPLY, species->initial, size);
    amount->role = species->role;
    amount->reacts = species->reacts;
    species->amount = amount;
    species->role = SX_SBML_QUANTITY;
    species->formula = sx_sbml_op(self, SX_OP_DIVIDE, sx_sbml_mention(self, amount), size);
}

/* One size may depend on a concentration in another compartment, hence the rounds. */
static void
follow_amounts(SxSbmlImporter *self)
{
    for (guint count = 0; count != self->symbols->len && !self->error; forget_reads(self)) {
        count = self->symbols->len;
        for (guint i = 0; i < count; i++) {
            SxSbmlSymbol *symbol = visit_symbol(self, i);

            if (symbol->compartment && symbol->role <= SX_SBML_VARIABLE && !symbol->rate &&
                varies(self, symbol->compartment))
                follow_amount(self, symbol);
        }
    }
}

static SxSbmlTerm *
read_stoichiometry(SxSbmlImporter *self, SpeciesReference_t *reference)
{
    const char *id = SpeciesReference_getId(reference);
    SxSbmlSymbol *symbol = id ? g_hash_table_lookup(self->by_id, id) : NULL;
    double number = SpeciesReference_getStoichiometry(reference);

    sx_sbml_go_to(self, reference);
    if (SpeciesReference_isSetStoichiometryMath(reference))
        return sx_sbml_read_math(
            self, StoichiometryMath_getMath(SpeciesReference_getStoichiometryMath(reference)),
            NULL);
    if (symbol && symbol->source == reference) {
        if (symbol->is_mentioned || symbol->role != SX_SBML_PARAMETER)
            return sx_sbml_mention(self, symbol);
        symbol->role = SX_SBML_UNUSED;
    }
    if (isnan(number))
        sx_sbml_note(self, _("a stoichiometry has no value, and is taken as 1"));
    return sx_sbml_number(self,
                          isnan(number) ? 1 : number / SpeciesReference_getDenominator(reference));
}

static SxSbmlSymbol *
get_variable(SxSbmlSymbol *species)
{
    return species->amount ? species->amount : species;
}

static void
add_flux(SxSbmlImporter *self, SxSbmlSymbol *reaction, SpeciesReference_t *reference, SxOp sign)
{
    SxSbmlSymbol *species = sx_sbml_find(self, SpeciesReference_getSpecies(reference));
    SxSbmlSymbol *variable = get_variable(species);
    SxSbmlTerm *flux = sx_sbml_mention(self, reaction);
    SxSbmlTerm *factor = read_stoichiometry(self, reference);

    if (!species->reacts)
        return;
    if (!sx_sbml_is_number(factor, 1))
        flux = sx_sbml_op(self, SX_OP_MULTIPLY, factor, flux);
    if (variable->rate)
        variable->rate = sx_sbml_op(self, sign, variable->rate, flux);
    else
        variable->rate = sign == SX_OP_ADD ? flux : sx_sbml_op(self, SX_OP_NEGATE, flux, NULL);
}

/* From the extent of the reactions to the species' own units. */
static void
scale_rate(SxSbmlImporter *self, SxSbmlSymbol *species)
{
    SxSbmlSymbol *variable = get_variable(species);
    const char *id = Species_isSetConversionFactor(species->source)
                         ? Species_getConversionFactor(species->source)
                         : Model_getConversionFactor(self->model);
    SxSbmlSymbol *factor = id && *id ? sx_sbml_find(self, id) : NULL;

    if (factor && factor->type != SBML_PARAMETER)
        sx_sbml_fail(self, _("the conversion factor “%s” is no parameter"), id);
    else if (factor)
        variable->rate =
            sx_sbml_op(self, SX_OP_MULTIPLY, sx_sbml_mention(self, factor), variable->rate);
    if (variable->compartment)
        variable->rate = sx_sbml_op(self, SX_OP_DIVIDE, variable->rate,
                                    sx_sbml_mention(self, variable->compartment));
}

static void
sum_reactions(SxSbmlImporter *self)
{
    for (guint i = 0; i < self->symbols->len; i++) {
        SxSbmlSymbol *symbol = visit_symbol(self, i);
        Reaction_t *reaction = (Reaction_t *)symbol->source;

        if (symbol->type != SBML_REACTION)
            continue;
        for (guint k = 0; k < Reaction_getNumProducts(reaction); k++)
            add_flux(self, symbol, Reaction_getProduct(reaction, k), SX_OP_ADD);
        for (guint k = 0; k < Reaction_getNumReactants(reaction); k++)
            add_flux(self, symbol, Reaction_getReactant(reaction, k), SX_OP_SUBTRACT);
    }
    for (guint i = 0; i < self->symbols->len; i++) {
        SxSbmlSymbol *symbol = visit_symbol(self, i);

        if (symbol->type == SBML_SPECIES && symbol->reacts)
            scale_rate(self, symbol);
    }
}

static SxSbmlTerm *
differentiate(SxSbmlImporter *self, SxSbmlSymbol *symbol)
{
    if (symbol->amount) {
        SxSbmlTerm *dilution = sx_sbml_op(self, SX_OP_MULTIPLY, sx_sbml_mention(self, symbol),
                                          differentiate(self, symbol->compartment));

        return sx_sbml_op(
            self, SX_OP_DIVIDE,
            sx_sbml_op(self, SX_OP_SUBTRACT, differentiate(self, symbol->amount), dilution),
            sx_sbml_mention(self, symbol->compartment));
    }
    if (symbol->role > SX_SBML_VARIABLE && varies(self, symbol))
        sx_sbml_fail(self, _("the rateOf “%s”, which has no rate of its own, is not supported"),
                     symbol->id);
    return symbol->rate ? symbol->rate : sx_sbml_number(self, 0);
}

static void
fill_in_derivatives(SxSbmlImporter *self)
{
    for (guint i = 0; i < self->symbols->len; i++) {
        SxSbmlSymbol *symbol = visit_symbol(self, i);

        if (symbol->derivative)
            symbol->derivative->formula = differentiate(self, symbol);
    }
    forget_reads(self);
}

/* A slider needs a finite number, which must not depend on another slider unseen. A species whose
 * amount is given gets one all the same, if its compartment is a plain number. */
static void
settle_values(SxSbmlImporter *self)
{
    for (guint i = 0; i < self->symbols->len; i++) {
        SxSbmlSymbol *symbol = visit_symbol(self, i);

        if (!symbol->initial && !symbol->formula && symbol->role < SX_SBML_FUNCTION)
            supply_value(self, symbol);
        if (symbol->role != SX_SBML_PARAMETER || !symbol->initial)
            continue;

        const SxSbmlTerm *value = symbol->initial;
        if (value->expr.kind == SX_EXPR_NUMBER
                ? !isfinite(value->expr.number)
                : !symbol->compartment || symbol->compartment->role != SX_SBML_PARAMETER)
            symbol->role = SX_SBML_CONSTANT;
    }
}

/* Also finds functions that call themselves, before any is written out. */
static void
check_circles(SxSbmlImporter *self)
{
    for (guint i = 0; i < self->symbols->len; i++) {
        SxSbmlSymbol *symbol = visit_symbol(self, i);

        if (symbol->formula)
            sx_sbml_reads(self, symbol->formula);
    }
}

static void
require_variable(SxSbmlImporter *self)
{
    gboolean moves = FALSE;

    for (guint i = 0; i < self->symbols->len; i++) {
        SxSbmlSymbol *symbol = visit_symbol(self, i);

        if (symbol->role == SX_SBML_VARIABLE)
            return;
        moves |= symbol->role != SX_SBML_FUNCTION && symbol->formula;
    }
    sx_sbml_go_to(self, self->model);
    if (!moves && self->blocks->len == 0)
        sx_sbml_fail(self, _("the model has no reaction, rule or event that changes anything"));

    SxSbmlSymbol *clock = sx_sbml_add_symbol(self, "clock");
    clock->role = SX_SBML_VARIABLE;
    clock->initial = sx_sbml_number(self, 0);
    clock->rate = sx_sbml_number(self, 1);
    sx_sbml_note(self, _("the model has no differential equation, so a clock is added"));
}

void
sx_sbml_make_equations(SxSbmlImporter *self)
{
    static void (*const steps[])(SxSbmlImporter *) = {
        choose_roles,        order_algebraic_rules, follow_amounts, sum_reactions,
        fill_in_derivatives, settle_values,         check_circles,  require_variable,
    };

    for (guint i = 0; i < G_N_ELEMENTS(steps) && !self->error; i++)
        steps[i](self);
}
