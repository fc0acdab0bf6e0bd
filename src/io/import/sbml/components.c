/* The parts of the model as symbols, with the formulas that the file gives them. */
#include "base/number.h"
#include "io/import/sbml/importer.h"
#include "lang/capacity.h"

#include <glib/gi18n.h>
#include <math.h>

static void
describe(SxSbmlSymbol *symbol, const void *element)
{
    const char *name = SBase_getName(element);

    symbol->source = element;
    symbol->type = SBase_getTypeCode(element);
    symbol->label = name && *name && !g_str_equal(name, symbol->id) ? name : NULL;
}

static SxSbmlSymbol *
declare(SxSbmlImporter *self, const void *element, const char *id)
{
    sx_sbml_go_to(self, element);

    SxSbmlSymbol *symbol = sx_sbml_add_symbol(self, id ? id : "");
    describe(symbol, element);
    if (!g_hash_table_insert(self->by_id, (gpointer)symbol->id, symbol))
        sx_sbml_fail(self, _("“%s” is defined twice"), symbol->id);
    return symbol;
}

static void
declare_function(SxSbmlImporter *self, FunctionDefinition_t *function)
{
    SxSbmlSymbol *symbol = declare(self, function, FunctionDefinition_getId(function));

    symbol->role = SX_SBML_FUNCTION;
    symbol->n_arguments = FunctionDefinition_getNumArguments(function);
    if (symbol->n_arguments > SX_MAX_ARGUMENTS)
        sx_sbml_fail(self, _("the function “%s” has more than %d arguments"), symbol->id,
                     SX_MAX_ARGUMENTS);
}

static void
declare_compartment(SxSbmlImporter *self, Compartment_t *compartment)
{
    SxSbmlSymbol *symbol = declare(self, compartment, Compartment_getId(compartment));

    symbol->is_constant = Compartment_getConstant(compartment);
    if (Compartment_isSetVolume(compartment))
        symbol->initial = sx_sbml_number(self, Compartment_getSize(compartment));
}

static void
declare_species(SxSbmlImporter *self, Species_t *species)
{
    SxSbmlSymbol *symbol = declare(self, species, Species_getId(species));
    SxSbmlSymbol *compartment = sx_sbml_find(self, Species_getCompartment(species));

    if (compartment && compartment->type != SBML_COMPARTMENT)
        sx_sbml_fail(self, _("“%s” is no compartment"), compartment->id);
    if (!compartment || self->error)
        return;

    gboolean is_point = Compartment_getSpatialDimensionsAsDouble(compartment->source) == 0 &&
                        !Compartment_isSetSize(compartment->source);
    gboolean is_amount = Species_getHasOnlySubstanceUnits(species) || is_point;
    gboolean has_amount = Species_isSetInitialAmount(species);
    double value =
        has_amount ? Species_getInitialAmount(species) : Species_getInitialConcentration(species);

    symbol->is_constant = Species_getConstant(species);
    symbol->compartment = is_amount ? NULL : compartment;
    if (!has_amount && !Species_isSetInitialConcentration(species))
        return;
    symbol->initial = sx_sbml_number(self, value);
    if (has_amount != is_amount && value != 0)
        symbol->initial = sx_sbml_op(self, is_amount ? SX_OP_MULTIPLY : SX_OP_DIVIDE,
                                     symbol->initial, sx_sbml_mention(self, compartment));
}

static void
declare_parameter(SxSbmlImporter *self, Parameter_t *parameter)
{
    SxSbmlSymbol *symbol = declare(self, parameter, Parameter_getId(parameter));

    symbol->is_constant = Parameter_getConstant(parameter);
    if (Parameter_isSetValue(parameter))
        symbol->initial = sx_sbml_number(self, Parameter_getValue(parameter));
}

/* Appends one side to the reaction's @scheme. A stoichiometry with an id is a symbol too. */
static void
declare_side(SxSbmlImporter *self, Reaction_t *reaction, gboolean of_products, GString *scheme)
{
    guint count =
        of_products ? Reaction_getNumProducts(reaction) : Reaction_getNumReactants(reaction);

    for (guint i = 0; i < count && !self->error; i++) {
        SpeciesReference_t *reference =
            of_products ? Reaction_getProduct(reaction, i) : Reaction_getReactant(reaction, i);
        double number = SpeciesReference_getStoichiometry(reference);
        SxSbmlSymbol *species = sx_sbml_find(self, SpeciesReference_getSpecies(reference));

        if (species && species->type != SBML_SPECIES)
            sx_sbml_fail(self, _("“%s” is no species"), species->id);
        if (!species || self->error)
            return;
        species->reacts = !Species_getBoundaryCondition(species->source) && !species->is_constant;
        g_string_append(scheme, i > 0 ? "+ " : "");
        if (number != 1 && !isnan(number))
            g_string_append_printf(scheme, "%s ", sx_number_format(number).text);
        g_string_append_printf(scheme, "%s ", species->id);

        if (SBase_getLevel((SBase_t *)reference) >= 3 && SpeciesReference_isSetId(reference)) {
            SxSbmlSymbol *symbol = declare(self, reference, SpeciesReference_getId(reference));

            symbol->is_constant = SpeciesReference_getConstant(reference);
            symbol->initial = isnan(number) ? NULL : sx_sbml_number(self, number);
        }
    }
}

static void
declare_reaction(SxSbmlImporter *self, Reaction_t *reaction)
{
    SxSbmlSymbol *symbol = declare(self, reaction, Reaction_getId(reaction));
    KineticLaw_t *law = Reaction_getKineticLaw(reaction);
    g_autoptr(GString) scheme = g_string_new(NULL);

    symbol->role = SX_SBML_QUANTITY;
    if (Reaction_isSetFast(reaction) && Reaction_getFast(reaction))
        sx_sbml_fail(self, _("the fast reaction “%s” is not supported"), symbol->id);
    if (!law || !KineticLaw_isSetMath(law))
        sx_sbml_fail(self,
                     _("the reaction “%s” has no rate law, so the model has no differential "
                       "equations"),
                     symbol->id);
    declare_side(self, reaction, FALSE, scheme);
    g_string_append(scheme, Reaction_getReversible(reaction) ? "<-> " : "-> ");
    declare_side(self, reaction, TRUE, scheme);
    symbol->comment = sx_sbml_print(self, "%s", scheme->str);
}

static void
read_function(SxSbmlImporter *self, SxSbmlSymbol *symbol)
{
    FunctionDefinition_t *function = (FunctionDefinition_t *)symbol->source;
    g_autoptr(GHashTable) locals = g_hash_table_new(g_str_hash, g_str_equal);
    const ASTNode_t *body = FunctionDefinition_getBody(function);

    symbol->arguments = sx_arena_new(&self->arena, const char *, symbol->n_arguments + 1);
    for (guint i = 0; i < symbol->n_arguments; i++) {
        const ASTNode_t *argument = FunctionDefinition_getArgument(function, i);
        const char *id = argument ? ASTNode_getName(argument) : NULL;

        symbol->arguments[i] = id ? id : "";
        g_hash_table_insert(locals, (gpointer)symbol->arguments[i],
                            sx_sbml_term(self, (SxExpr){SX_EXPR_ARGUMENT, .index = i}, NULL, NULL));
    }

    /* Some tools declare a function that SBML lacks by giving it no value. */
    if (body && !ASTNode_isNaN(body))
        symbol->formula = sx_sbml_read_math(self, body, locals);
}

/* A local parameter is named after its reaction too. */
static void
read_rate_law(SxSbmlImporter *self, SxSbmlSymbol *reaction)
{
    KineticLaw_t *law = Reaction_getKineticLaw((Reaction_t *)reaction->source);
    g_autoptr(GHashTable) locals = g_hash_table_new(g_str_hash, g_str_equal);

    for (guint i = 0; i < KineticLaw_getNumParameters(law); i++) {
        Parameter_t *parameter = KineticLaw_getParameter(law, i);
        const char *id = Parameter_isSetId(parameter) ? Parameter_getId(parameter) : "";

        sx_sbml_go_to(self, parameter);

        SxSbmlSymbol *symbol = sx_sbml_add_symbol(self, id);
        describe(symbol, parameter);
        symbol->id = sx_sbml_print(self, "%s_%s", id, reaction->id);
        symbol->type = SBML_LOCAL_PARAMETER;
        symbol->is_constant = TRUE;
        if (Parameter_isSetValue(parameter))
            symbol->initial = sx_sbml_number(self, Parameter_getValue(parameter));
        g_hash_table_insert(locals, (gpointer)id,
                            sx_sbml_term(self, (SxExpr){SX_EXPR_QUANTITY}, symbol, NULL));
    }
    sx_sbml_go_to(self, law);
    reaction->formula = sx_sbml_read_math(self, KineticLaw_getMath(law), locals);
}

/* NULL after a failure. */
static SxSbmlSymbol *
find_target(SxSbmlImporter *self, const char *id)
{
    SxSbmlSymbol *symbol = sx_sbml_find(self, id);

    if (symbol && (symbol->type == SBML_REACTION || symbol->role == SX_SBML_FUNCTION))
        sx_sbml_fail(self, _("“%s” cannot be given a value"), id);
    return self->error ? NULL : symbol;
}

/* From Level 3 Version 2 on, a rule or an assignment may lack its formula, and then has no effect.
 */
static void
read_initial_assignment(SxSbmlImporter *self, InitialAssignment_t *assignment)
{
    sx_sbml_go_to(self, assignment);

    SxSbmlSymbol *symbol = find_target(self, InitialAssignment_getSymbol(assignment));
    if (!symbol || !InitialAssignment_isSetMath(assignment))
        return;
    symbol->initial = sx_sbml_read_math(self, InitialAssignment_getMath(assignment), NULL);
    symbol->has_initial_formula = TRUE;
}

static void
read_rule(SxSbmlImporter *self, Rule_t *rule)
{
    sx_sbml_go_to(self, rule);
    if (!Rule_isSetMath(rule) && SBase_getLevel((SBase_t *)rule) >= 3)
        return;

    SxSbmlTerm *formula = sx_sbml_read_math(self, Rule_getMath(rule), NULL);
    if (Rule_isAlgebraic(rule)) {
        g_ptr_array_add(self->residuals, formula);
        return;
    }

    SxSbmlSymbol *symbol = find_target(self, Rule_getVariable(rule));
    if (!symbol)
        return;
    if (symbol->rate || symbol->formula || symbol->reacts)
        sx_sbml_fail(self, _("“%s” has a rule, and another rule or a reaction changes it too"),
                     symbol->id);
    symbol->line = self->line;
    if (Rule_isRate(rule)) {
        symbol->rate = formula;
    } else {
        symbol->formula = formula;
        symbol->initial = NULL;
        symbol->has_initial_formula = FALSE;
        symbol->role = SX_SBML_QUANTITY;
    }
}

void
sx_sbml_read_components(SxSbmlImporter *self)
{
    Model_t *model = self->model;

    for (guint i = 0; i < Model_getNumFunctionDefinitions(model); i++)
        declare_function(self, Model_getFunctionDefinition(model, i));
    for (guint i = 0; i < Model_getNumCompartments(model); i++)
        declare_compartment(self, Model_getCompartment(model, i));
    for (guint i = 0; i < Model_getNumSpecies(model); i++)
        declare_species(self, Model_getSpecies(model, i));
    for (guint i = 0; i < Model_getNumParameters(model); i++)
        declare_parameter(self, Model_getParameter(model, i));
    for (guint i = 0; i < Model_getNumReactions(model); i++)
        declare_reaction(self, Model_getReaction(model, i));

    for (guint i = 0; i < self->symbols->len && !self->error; i++) {
        SxSbmlSymbol *symbol = self->symbols->pdata[i];

        self->line = symbol->line;
        if (symbol->role == SX_SBML_FUNCTION)
            read_function(self, symbol);
        else if (symbol->type == SBML_REACTION)
            read_rate_law(self, symbol);
    }
    for (guint i = 0; i < Model_getNumInitialAssignments(model); i++)
        read_initial_assignment(self, Model_getInitialAssignment(model, i));
    for (guint i = 0; i < Model_getNumRules(model); i++)
        read_rule(self, Model_getRule(model, i));
    if (Model_getNumConstraints(model) > 0) {
        sx_sbml_go_to(self, Model_getConstraint(model, 0));
        sx_sbml_note(self,
                     _("the constraints, which say when the model is valid, are not checked"));
    }
}
