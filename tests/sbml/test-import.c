/* The values are closed forms. Formulas are written as $…$, which libSBML turns into MathML. */
#include "integrate/follow.h"
#include "io/import/foreign.h"
#include "lang/document.h"

#include <sbml/SBMLTypes.h>

#define LIST(kind, items) "<listOf" kind ">" items "</listOf" kind ">\n"
#define CELL(size) LIST("Compartments", "<compartment id='c' size='" size "' constant='false'/>")
#define SPECIES(id, value, only_substance, boundary)                                               \
    "<species id='" id "' compartment='c' " value " hasOnlySubstanceUnits='" only_substance        \
    "' boundaryCondition='" boundary "' constant='false'/>"
#define S LIST("Species", SPECIES("S", "initialConcentration='3'", "false", "false"))
#define PARAMETER(id, value) "<parameter id='" id "' value='" value "' constant='false'/>"
#define XY LIST("Parameters", PARAMETER("x", "1") PARAMETER("y", "2"))
#define REFERENCE(attributes) "<speciesReference " attributes " constant='false'/>"
#define REACTION(attributes, law)                                                                  \
    LIST("Reactions",                                                                              \
         "<reaction id='R' reversible='false'>" LIST(                                              \
             "Reactants", REFERENCE(attributes)) "<kineticLaw>" law "</kineticLaw></reaction>")
#define DECAY(law) REACTION("species='S' stoichiometry='1'", law)
#define RATE(id, formula) "<rateRule variable='" id "'>$" formula "$</rateRule>"
#define RULE(id, formula) "<assignmentRule variable='" id "'>$" formula "$</assignmentRule>"
#define ZERO(formula) "<algebraicRule>$" formula "$</algebraicRule>"
#define INITIAL(id, formula)                                                                       \
    LIST("InitialAssignments",                                                                     \
         "<initialAssignment symbol='" id "'>$" formula "$</initialAssignment>")
#define FUNCTION(id, formula) "<functionDefinition id='" id "'>$" formula "$</functionDefinition>"
#define SET(id, formula) "<eventAssignment variable='" id "'>$" formula "$</eventAssignment>"
#define ANY_EVENT(id, early, initial, persistent, trigger, more, assignments)                      \
    "<event id='" id "' useValuesFromTriggerTime='" early "'><trigger initialValue='" initial      \
    "' persistent='" persistent "'>$" trigger                                                      \
    "$</trigger>" more LIST("EventAssignments", assignments) "</event>"
#define EVENT(id, trigger, assignments)                                                            \
    ANY_EVENT(id, "true", "true", "true", trigger, "", assignments)
#define EAGER(trigger, assignments)                                                                \
    LIST("Events", ANY_EVENT("E", "true", "false", "true", trigger, "", assignments))
#define DELAYED(early, persistent, trigger, delay, assignments)                                    \
    LIST("Events", ANY_EVENT("E", early, "true", persistent, trigger,                              \
                             "<delay>$" delay "$</delay>", assignments))
#define RANKED(id, priority, assignments)                                                          \
    ANY_EVENT(id, "false", "true", "true", "time > 0.5", "<priority>$" priority "$</priority>",    \
              assignments)
#define FORMULA(formula) XY LIST("Rules", RATE("x", formula))
#define Y_GROWS XY LIST("Rules", RATE("y", "1"))

#define CORE "xmlns='http://www.sbml.org/sbml/level3/version2/core' level='3' version='2'"
#define COMP                                                                                       \
    "<sbml xmlns='http://www.sbml.org/sbml/level3/version1/core' level='3' version='1' "           \
    "xmlns:k='http://www.sbml.org/sbml/level3/version1/comp/version1' k:required='true'>"
#define SUBMODEL "<k:listOfSubmodels><k:submodel k:id='a' k:modelRef='m'/></k:listOfSubmodels>"
#define COMPOSED(definition)                                                                       \
    COMP "<model id='top'>" SUBMODEL "</model><k:listOfModelDefinitions>"                          \
         "<k:modelDefinition id='m'>" definition                                                   \
         "</k:modelDefinition></k:listOfModelDefinitions></sbml>"

/* @text is a whole file, or the contents of a model of Level 3. */
static char *
import(const char *text, GPtrArray *notes, GError **error)
{
    gboolean is_whole = strstr(text, "<sbml") != NULL;
    g_autoptr(GString) xml = g_string_new(is_whole ? "" : "<sbml " CORE "><model>\n");
    g_auto(GStrv) parts = g_strsplit(text, "$", -1);

    for (guint i = 0; parts[i]; i++) {
        ASTNode_t *tree = i % 2 ? SBML_parseL3Formula(parts[i]) : NULL;
        g_autofree char *math = tree ? writeMathMLToString(tree) : NULL;

        g_assert_true(i % 2 == 0 || math);
        g_string_append(xml, math ? strstr(math, "<math") : parts[i]);
        ASTNode_free(tree);
    }
    g_string_append(xml, is_whole ? "" : "</model></sbml>");
    g_assert_true(sx_foreign_is_model("model.xml", xml->str));
    return sx_foreign_import(xml->str, NULL, notes, error);
}

typedef struct {
    const char *text;
    const char *variable;
    double value; /* at t = 1 */
} Outcome;

static void
check_outcomes(const Outcome *outcomes, guint count)
{
    for (const Outcome *each = outcomes; each < outcomes + count; each++) {
        g_autoptr(GError) error = NULL;
        g_autofree char *text = import(each->text, NULL, &error);
        if (!text)
            g_error("“%s” is refused: %s", each->text, error->message);

        g_autoptr(SxDocument) document = sx_document_parse(text, NULL);
        g_autoptr(SxOrbit) orbit = sx_test_follow(text, 1);
        double value = NAN;
        for (guint i = 0; i < document->model.n_variables; i++) {
            if (g_str_equal(document->model.variables[i].name, each->variable))
                value = sx_test_variable(orbit, i)->final;
        }
        if (!(fabs(value - each->value) < 1e-6))
            g_error("“%s” gives %g, not %g", text, value, each->value);
    }
}

static void
test_formulas(void)
{
    const Outcome outcomes[] = {
        {FORMULA("-2^2 + (-2)^2 - (1 - y) + 8/(y*y) + (2^3)^2/64"), "x", 5},
        {FORMULA("log(2, 8) + log10(100) + ln(exponentiale) + root(3, 27) + sqrt(4)"), "x", 12},
        {FORMULA("sec(1) + arccot(2) + factorial(4) + cos(pi)"), "x", 1 / cos(1) + atan(0.5) + 24},
        {FORMULA("quotient(-7, 2) + 10*rem(-7, 2) + max(1, 5, 3) + plus() + times()"), "x", -6},
        {FORMULA("piecewise(1, time < 0.25, 2, time < 0.5, 4)"), "x", 3.75},
        {FORMULA("piecewise(2, xor(true, y > 1, true) && implies(false, false), 0)"), "x", 3},
        {FORMULA("piecewise(2, 1 < y < 2, 5) + piecewise(1, y < INF, NaN)"), "x", 7},
        {FORMULA("avogadro/6.02214179e23"), "x", 2},
        {LIST("FunctionDefinitions", FUNCTION("rateOf", "lambda(u, NaN)"))
             XY LIST("Rules",
                     RATE("y", "3") "<rateRule variable='x'><math "
                                    "xmlns='http://www.w3.org/1998/Math/MathML'><apply><ci>rateOf</"
                                    "ci><ci>y</ci></apply></math></rateRule>"),
         "x", 4},
        {XY LIST("Rules", RATE("x", "rateOf(y)") RATE("y", "y")), "x", 2 * G_E - 1},
        {LIST("FunctionDefinitions", FUNCTION("f", "lambda(y, t, y - t*g())")
                                         FUNCTION("g", "lambda(3)")) FORMULA("f(7, y)"),
         "x", 2},
    };
    check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

static void
test_reactions(void)
{
    const Outcome outcomes[] = {
        {CELL("2") S LIST("Rules", "") DECAY("$S$"), "S", 3 * exp(-0.5)},
        {CELL("2") LIST("Species", SPECIES("S", "initialAmount='3'", "false", "false"))
             DECAY("$c*S$"),
         "S", 1.5 / G_E},
        {CELL("2") LIST("Species", SPECIES("S", "initialConcentration='3'", "true", "false"))
             DECAY("$S$"),
         "S", 6 / G_E},
        {CELL("2") LIST("Species", SPECIES("S", "initialAmount='3'", "false", "true")) FORMULA("R")
             DECAY("$S$"),
         "x", 2.5},
        {CELL("1")
             S XY DECAY("$x*y$" LIST("LocalParameters", "<localParameter id='y' value='0.5'/>")),
         "S", 2.5},
        {CELL("1") S REACTION("species='S' stoichiometry='2.5'", "$1$"), "S", 0.5},
        {CELL("1") S LIST("Rules", RULE("n", "2*time")) REACTION("id='n' species='S'", "$1$"), "S",
         2},
        {CELL("1") LIST("Species", SPECIES("S", "initialAmount='3' conversionFactor='y'", "true",
                                           "false")) XY DECAY("$1$"),
         "S", 1},
        {CELL("1") S LIST("Rules", RATE("c", "1")) DECAY("$S$"), "S_amount", 1.5},
        {CELL("1") S XY LIST("Rules", RULE("c", "2 + 2*time") RATE("x", "S")), "x", 1 + 3 * G_LN2},
    };
    check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

static void
test_rules(void)
{
    const Outcome outcomes[] = {
        {XY INITIAL("y", "3*x + time") LIST("Rules", RATE("x", "y")), "x", 4},
        {XY INITIAL("x", "y^2") LIST("Rules", RULE("y", "3 + time") RATE("x", "y")), "x", 12.5},
        {CELL("1") S INITIAL("c", "4") DECAY("$2$"), "S", 2.5},
        {XY LIST("Rules", RATE("x", "y") ZERO("x + 2*y")), "x", exp(-0.5)},
        {FORMULA("delay(x, 0.5)"), "x", 2.125},
        {XY LIST("Rules", RULE("y", "time") RATE("x", "delay(2*y, 3)")), "x", -4},
        {XY LIST("Rules", RATE("y", "1") RATE("x", "delay(delay(y, 0.25), 0.25)")), "x", 3.125},
        {XY LIST("Rules", RULE("y", "time")), "clock", 1},
        {LIST("Parameters", PARAMETER("x", "1") PARAMETER("dx", "0") PARAMETER("dt", "2") PARAMETER(
                                "dW", "3")) LIST("Rules", RULE("dx", "dt + dW") RATE("x", "dx")),
         "x", 6},
    };
    check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

static void
test_events(void)
{
    static const Outcome outcomes[] = {
        {XY LIST("Events", EVENT("E", "time > 0.5", SET("x", "y") SET("y", "x"))), "y", 1},
        {Y_GROWS LIST("Events", EVENT("E", "y > 2.3", SET("y", "2") SET("x", "x + 1"))), "x", 4},
        {XY LIST("Events", EVENT("E", "time >= 0", SET("x", "5"))), "x", 1},
        {XY EAGER("time >= 0", SET("x", "x + 4")), "x", 5},
        {XY EAGER("time <= 0", SET("x", "x + 4")), "x", 5},
        {XY EAGER("y > 1", SET("x", "x + 4")), "x", 5},
        {XY EAGER("time > y/4", SET("x", "x + time")), "x", 1.5},
        {XY LIST("Events", EVENT("E", "time == 0.25 || time == 0.5 && y > 1", SET("x", "2*x"))),
         "x", 4},
        {XY LIST("Events",
                 EVENT("E", "time > 0.5", SET("y", "3")) EVENT("F", "y == 3", SET("x", "7"))),
         "x", 7},
        {XY LIST("Events",
                 EVENT("E", "time > 0.5", SET("x", "y")) EVENT("F", "time >= 0.5", SET("y", "x"))),
         "y", 1},
        {XY LIST("Events", RANKED("E", "1", SET("x", "2*x")) RANKED("F", "y", SET("x", "x + 1"))),
         "x", 4},
        {Y_GROWS DELAYED("true", "true", "y > 2.25", "0.5", SET("x", "y + time")), "x", 2.5},
        {Y_GROWS DELAYED("false", "false", "time > 0.25", "0.5", SET("x", "y + time")), "x", 3.5},
        {XY DELAYED("false", "true", "sin(40*time) < -0.5", "0.5", SET("x", "x + 1")), "x", 4},
        {CELL("2") S LIST("Events", EVENT("E", "time > 0.5", SET("c", "4") SET("S", "5"))),
         "S_amount", 10},
        {CELL("2") S LIST("Rules", RATE("S", "0"))
             LIST("Events", EVENT("E", "time > 0.5", SET("c", "4"))),
         "S", 1.5},
    };
    check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

static void
test_levels_and_submodels(void)
{
    const Outcome outcomes[] = {
        {"<sbml xmlns='http://www.sbml.org/sbml/level1' level='1' version='2'><model>"
         "<listOfCompartments><compartment name='c'/></listOfCompartments>"
         "<listOfSpecies><species name='S' compartment='c' initialAmount='3'/></listOfSpecies>"
         "<listOfReactions><reaction name='R'><listOfReactants>"
         "<speciesReference species='S' stoichiometry='3' denominator='2'/></listOfReactants>"
         "<kineticLaw formula='log(2)*S'/></reaction></listOfReactions></model></sbml>",
         "S", 3 * pow(2, -1.5)},
        {"<sbml xmlns='http://www.sbml.org/sbml/level2/version4' level='2' version='4'><model>"
         "<listOfCompartments><compartment id='c'/></listOfCompartments>"
         "<listOfSpecies><species id='S' compartment='c' initialAmount='3'/></listOfSpecies>"
         "<listOfReactions><reaction id='R'><listOfProducts><speciesReference species='S'>"
         "<stoichiometryMath>$4*time$</stoichiometryMath></speciesReference></listOfProducts>"
         "<kineticLaw>$k$<listOfParameters><parameter id='k' value='2'/></listOfParameters>"
         "</kineticLaw></reaction></listOfReactions></model></sbml>",
         "S", 7},
        {COMPOSED(FORMULA("y")), "a__x", 3},
    };
    check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

static void
test_text(void)
{
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func((GDestroyNotify)g_error_free);
    g_autofree char *text = import(
        "<notes><p xmlns='http://www.w3.org/1999/xhtml'>One\n <b>two</b></p><p>time "
        "5</p></notes>" LIST("Compartments", "<compartment id='c' constant='true'/>") LIST(
            "Species", SPECIES("S", "name='a&quot;&#10;b\\' initialAmount='0'", "false", "false"))
            LIST("Parameters", PARAMETER("t", "1") PARAMETER("t_", "2") PARAMETER("exp", "3"))
                DECAY("$t*t_*S*1.1e-7$"),
        notes, NULL);

    g_assert_cmpstr(text, ==,
                    "S' = -R/c\n\n"
                    "R = t_5*t_*S*1.1e-7  # S ->\n\n"
                    "var S \"a\\\" b\\\\\"\n\n"
                    "param t_5 = 1\nparam t_ = 2\nparam exp_ = 3\n\n"
                    "param c = 1\n\n"
                    "orbit S = 0\n\n"
                    "# Line 3 of the SBML file: “c” has no value, and is taken as 1\n\n"
                    "# One two\n# time 5\n");
    g_assert_cmpuint(notes->len, ==, 1);
}

static void
assert_refused(const char *text, const char *words)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *imported = import(text, NULL, &error);

    if (imported || !strstr(error->message, words))
        g_error("“%.999s” gives “%.999s”, not “%s”", text, imported ? imported : error->message,
                words);
}

static void
test_refusals(void)
{
    static const char *const cases[][2] = {
        {"<sbml><model></sbml>", "XML is broken"},
        {"<!DOCTYPE sbml [<!ENTITY e SYSTEM 'absent.txt'>]><sbml " CORE ">&e;</sbml>", "DOCTYPE"},
        {COMP "<model/><k:listOfExternalModelDefinitions><k:externalModelDefinition k:id='m' "
              "k:source='absent.xml'/></k:listOfExternalModelDefinitions></sbml>",
         "“m” is in another file"},
        {COMPOSED(SUBMODEL), "contain each other"},
        {COMPOSED(XY LIST("Rules", "<rateRule variable='x'><math "
                                   "xmlns='http://www.w3.org/1998/Math/MathML'/></rateRule>")),
         "changes anything"},
        {"<sbml " CORE " xmlns:qual='urn:q' qual:required='true'/>", "package “qual”"},
        {COMPOSED(XY LIST(
             "Rules", "<rateRule variable='x'><math "
                      "xmlns='http://www.w3.org/1998/Math/MathML'><semantics/></math></rateRule>")),
         "“semantics” is empty"},
        {"<surprise/>", "not valid SBML"},
        {XY, "changes anything"},
        {FORMULA("z"), "does not define “z”"},
        {FORMULA("y(1)"), "use of “y”"},
        {LIST("Parameters", PARAMETER("x", "1") "<parameter id='k' constant='true'/>")
             LIST("Rules", RATE("x", "k")),
         "“k” has no value"},
        {CELL("1") S DECAY(""), "“R” has no rate law"},
        {XY LIST("Rules", RULE("x", "y") RULE("y", "x")), "in terms of itself"},
        {XY INITIAL("x", "x") LIST("Rules", RATE("x", "1")), "in terms of itself"},
        {LIST("FunctionDefinitions", FUNCTION("f", "lambda(u, f(u))")) FORMULA("f(1)"), "itself"},
        {LIST("FunctionDefinitions", FUNCTION("f", "lambda(u, NaN)")) FORMULA("f(1)"),
         "“f” has no"},
        {XY LIST("Rules", ZERO("x + y")), "as many unknowns"},
        {Y_GROWS DELAYED("true", "true", "y > 3", "y", SET("x", "0")), "“E” has a delay"},
        {Y_GROWS DELAYED("true", "false", "y > 3", "1", SET("x", "0")), "called off"},
        {Y_GROWS LIST("Events", RANKED("E", "y", SET("x", "0")) RANKED("F", "1", SET("x", "1"))),
         "“E” has a priority"},
        {XY LIST("Events", RANKED("E", "1", SET("x", "0")) EVENT("F", "time > 0.5", SET("y", "x"))),
         "“E” and “F” compete"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_refused(cases[i][0], cases[i][1]);
}

static void
test_limits(void)
{
    g_autoptr(GString) sum =
        g_string_new(XY "<listOfRules><rateRule variable='x'>"
                        "<math xmlns='http://www.w3.org/1998/Math/MathML'><apply><plus/>");
    g_autoptr(GString) doubling =
        g_string_new("<listOfFunctionDefinitions>" FUNCTION("f0", "lambda(u, u + u)"));

    for (guint i = 0; i < 50000; i++)
        g_string_append(sum, "<ci>y</ci>");
    g_string_append(sum, "</apply></math></rateRule></listOfRules>");
    assert_refused(sum->str, "too large");

    for (guint i = 0; i < 60; i++)
        g_string_append_printf(doubling, FUNCTION("f%u", "lambda(u, f%u(f%u(u)))"), i + 1, i, i);
    g_string_append(doubling, "</listOfFunctionDefinitions>" XY INITIAL("x", "f60(y)")
                                  LIST("Rules", RATE("x", "1")));
    assert_refused(doubling->str, "too large");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/sbml/formulas", test_formulas);
    g_test_add_func("/sbml/reactions", test_reactions);
    g_test_add_func("/sbml/rules", test_rules);
    g_test_add_func("/sbml/events", test_events);
    g_test_add_func("/sbml/levels-and-submodels", test_levels_and_submodels);
    g_test_add_func("/sbml/text", test_text);
    g_test_add_func("/sbml/refusals", test_refusals);
    g_test_add_func("/sbml/limits", test_limits);
    return g_test_run();
}
