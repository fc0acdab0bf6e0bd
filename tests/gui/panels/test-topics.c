#include "app/help/glossary.h"
#include "app/panels/topics/topic.h"
#include "gui/gui.h"

static void
append_plain(GString *words, const char *markup)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = NULL;

    pango_parse_markup(markup, -1, 0, NULL, &text, NULL, &error);
    g_assert_no_error(error);
    g_string_append_printf(words, "%s|", text);
}

/* All that the topic says about the model, as plain text with a bar after each part. */
static char *
tell(const SxTopic *topic, const char *model)
{
    g_autoptr(SxSession) session = sx_gui_session_new(model);
    const SxPortrait *portrait = sx_session_get_portrait(session);
    GString *words = g_string_new(NULL);

    if (topic->count(portrait) == 0 && sx_topic_explain_empty(topic, portrait))
        append_plain(words, sx_topic_explain_empty(topic, portrait));
    for (guint i = 0; i < topic->count(portrait); i++) {
        g_auto(SxDescription) description = sx_topic_describe(topic, portrait, i, TRUE);
        g_assert_true(g_str_has_suffix(description.meaning, "."));
        append_plain(words, description.title->str);
        append_plain(words, description.subtitle->str);
        append_plain(words, description.warning->str);
        for (guint j = 0; j < description.details->len; j++)
            append_plain(words, description.details->pdata[j]);
    }

    g_autofree char *footnote =
        topic->footnote && topic->count(portrait) > 0 ? topic->footnote(portrait) : NULL;
    if (footnote)
        append_plain(words, footnote);
    g_string_replace(words, "\u00a0", " ", 0);
    return g_string_free(words, FALSE);
}

typedef struct {
    const char *path;
    const SxTopic *topic;
    const char *model;
    const char *pattern;
} Case;

#define BOX "var x in [-2, 2]\nvar y in [-2, 2]\n"

/* Down to exp(−50) at t = 10, and up again. */
#define TROUGH "x' = (t - 10) x\nvar x in [0, 1]\norbit x = 1\ntime 20\n"

#define NOISY                                                                                      \
    "dx = x (1 - x) dt + x/2 dW\nextinct x below 0.01\norbit x = 1\ntime 1\nshow persistence\n"

static const Case cases[] = {
    {"/topics/saddle", &sx_equilibria_topic, BOX "x' = 2 (x - 1)\ny' = -3 (y - 0.5)",
     "Saddle|x = 1, y = 0.5|*λ1|2|v1|(*1, 0)|λ2|−3|v2|(0, *1)|trace|−1|det|−6|index|−1|Proved*"},
    {"/topics/focus", &sx_equilibria_topic, BOX "x' = -x - 2 y\ny' = 2 x - y",
     "Stable focus|*λ1,2|−1 ± 2i|v1|(*)|trace|−2|det|5|index|1|Proved*"},
    {"/topics/no-equilibria", &sx_equilibria_topic, "x' = 1\ny' = 1", "There are none*proved*"},
    {"/topics/none-found", &sx_equilibria_topic, "x' = if x < 0 then 1 else 2", "None found*"},
    {"/topics/proved", &sx_equilibria_topic, BOX "x' = 1 - x\ny' = -y",
     "*|Proved to be all in the box.|"},
    {"/topics/proved-far-out", &sx_equilibria_topic, "x' = 3 - x",
     "*|Proved to be all within ±10¹⁰.|"},
    {"/topics/not-proved", &sx_equilibria_topic, BOX "x' = (x - 1)^2\ny' = -y",
     "*|Not proved to be all.|"},
    {"/topics/missed-by-sampling", &sx_equilibria_topic,
     BOX "x' = -x + 3 exp(-((x - 1.137)/1e-5)^2)\ny' = x - y",
     "Stable node*Saddle*Stable node*Proved*"},
    {"/topics/cycle-out-of-view", &sx_notes_topic,
     "x' = y\ny' = (1 - x^2) y - x\nview x in [-1, 1], y", "*Not every cycle*"},
    {"/topics/total", &sx_totals_topic, "a' = b - a^2\nb' = (a^2 - b)/2\norbit a = 1, b = 3",
     "a + 2\u2009b = 7|*first orbit*"},
    {"/topics/beyond-the-ranges", &sx_outside_topic, BOX "x' = 30 - x\ny' = -y",
     "Stable node|x = 30, y = 0||"},
    {"/topics/cycle-beyond-the-ranges", &sx_outside_topic,
     BOX "x' = y\ny' = (1 - x^2/3.9) y/100 - x", "Stable cycle|x runs from −3.95 to 3.95*"},
    {"/topics/forced", &sx_equilibria_topic, "x' = y\ny' = sin(t) - x", "*depend on time*"},
    {"/topics/cycle", &sx_cycles_topic, BOX "g = 1 - x^2 - y^2\nx' = x g/4 - y\ny' = y g/4 + x",
     "Stable cycle|period 6.283\nmin x −1, min y −1|*multiplier|0.04321|x|−1 to 1|y|−1 to 1|"},
    {"/topics/no-cycles", &sx_cycles_topic, "x' = -x\ny' = -y", "No limit cycle*"},
    {"/topics/no-cycles-on-a-line", &sx_cycles_topic, "x' = -x", ""},
    {"/topics/below-the-doubles", &sx_orbits_topic,
     "x' = -10 x\ny' = 0\norbit x = 1, y = 2\ntime 100",
     "x = 1, y = 2|min x 5.08×10⁻⁴³⁵, min y 2||*"},
    {"/topics/blow-up", &sx_orbits_topic, "x' = x^2\ny' = 0\norbit x = 1\ntime 5",
     "*at t = 1|min x|*"},
    {"/topics/no-orbits", &sx_orbits_topic, "x' = y\ny' = x", "Click*"},
    {"/topics/bistable", &sx_notes_topic, BOX "x' = x - x^3\ny' = -y", "|*one attractor*||"},
    {"/topics/out-of-view", &sx_notes_topic, BOX "x' = -x\ny' = -y\nview x in [1, 2], y",
     "|Not every*||"},
    {"/topics/atto-fox", &sx_orbits_topic, TROUGH "individuals 1e6",
     "*|x falls to 1.9×10⁻¹⁶ of an individual*hold 5.2×10²¹.|*"},
    {"/topics/enough-individuals", &sx_orbits_topic, TROUGH "individuals 1e22",
     "x = 1|min x 1.93×10⁻²²||*"},
    {"/topics/asks-for-individuals", &sx_notes_topic, TROUGH, "|*tiny density*"},
    {"/topics/decay-is-no-trough", &sx_notes_topic, "x' = -x\norbit x = 1\ntime 100", ""},
    {"/topics/extinction", &sx_orbits_topic, "x' = -x\nextinct x below 0.1\norbit x = 1",
     "*|x dies out at t = 2.303|*"},
    {"/topics/parting", &sx_orbits_topic,
     BOX "x' = y\ny' = -x\norbit x = 1\nmethod euler step 0.1\ntime 20",
     "*|The scheme parts*|accurate|min x −1, min y −1|"},
    {"/topics/regions", &sx_regions_topic,
     BOX "x' = -x\ny' = -y\nregion \"<a>\": x^2 + y^2 <= 1\nregion \"b\": x >= 1",
     "<a>|Invariant at all*||b||Not invariant*x = 1,*"},
    {"/topics/basins", &sx_basins_topic,
     BOX "x' = x - x^3\ny' = -y\nview x in [-0.5, 1.5], y\nshow basins",
     "* 25%|x = −1, y = 0||* 75%|x = 1, y = 0||*"},
    {"/topics/no-basins", &sx_basins_topic, BOX "x' = -x\ny' = -y", ""},
    {"/topics/candidates", &sx_candidates_topic,
     BOX "x' = y\ny' = -x + x^2 y - y\nlyapunov x^2 + y^2\ndulac 1",
     "Lyapunov*fails: V rises at x = *|Dulac*positive at x = *negative at x = *"},
    {"/topics/candidates-proved", &sx_candidates_topic,
     "x' = y\ny' = -x - y\nlyapunov x^2 + y^2\ndulac 1",
     "Lyapunov*never rises.\nProved at all sizes.||Dulac*never positive.*Proved*"},
    {"/topics/cusp", &sx_equilibria_topic, BOX "x' = y\ny' = x^2\nq = x + 3",
     "Cusp|*|q|3|*index|0|order|2, *"},
    {"/topics/modes", &sx_equilibria_topic,
     "index i in 1..4 ring\nx[i]' = 1 - x[i] - x[i - 1] - x[i + 1]",
     "Saddle|x = 0.3333 at all sites|*modes|1 of 3 grows|leading|mode 2|its rate|1|*"},
    {"/topics/reproduction", &sx_reproduction_topic,
     "I' = b I (1 - I) - I\nparam b = 3\ninfected I", "R0 = 3: it spreads|at I = 0*|Sensitivity|*"},
    {"/topics/no-reproduction", &sx_reproduction_topic, "E' = I - E\nI' = E - 2 I\ninfected I",
     "||R0 has no value: I does not stay at 0*"},
    {"/topics/passage", &sx_risk_topic, "jump at 1: x += 1\npassage x > 3\norbit x = 0\ntime 60",
     "*|Paths that reach x > 3: 100%|*mean time * ± *50% by 3.*"},
    {"/topics/group", &sx_invasions_topic, "J' = (4 + sin(t)) A - J\nA' = J - A - A^2\norbit A = 1",
     "J + A invades|when rare, λ = 0.9*||"},
    {"/topics/first-integral", &sx_candidates_topic, BOX "x' = y\ny' = -x\nlyapunov x^2 + y^2",
     "*first integral.\nProved in the box.||"},
    {"/topics/periodic", &sx_cycles_topic, "x' = cos(t) - x\nvar x in [-2, 2]\nperiod 2 pi",
     "Stable periodic solution|period 6.283*|*multiplier|0.001867|x|−0.7071 to 0.7071|"},
    {"/topics/asks-for-the-period", &sx_cycles_topic, "x' = cos(t^2) - x", "*give the period*"},
    /* Over a short time, the exponent of a chaotic orbit would depend on rounding. */
    {"/topics/chaos", &sx_exponents_topic,
     "x' = 10 (y - x)\ny' = x (28 - z) - y\nz' = x y - 8/3*z\norbit x = 1, y = 1, z = 20\ntime 300",
     "0.*, −14.*as in chaos.|*"},
    {"/topics/no-chaos", &sx_exponents_topic,
     "x' = -x\ny' = -2 y\nz' = -3 z\norbit x = 1, y = 1, z = 1",
     "−1, −2, −3|*equilibrium that it settles on*"},
    /* One individual, who dies within the time with probability 1 − 1/e. */
    {"/topics/risk", &sx_risk_topic, "jump at n: n -= 1\nvar n in [0, 2]\norbit n = 1\ntime 1",
     "|* paths *t = 1||Risk that n dies out: 6?%|95% interval: *% to *%\nfinal mean 0.3*"},
    {"/topics/escaped-paths", &sx_risk_topic,
     "dx = x^2 dt + 0.01 dW\norbit x = 1\ntime 2\nmethod euler step 0.01",
     "*|In 100% of them the path *not known.|*"},
    {"/topics/negative-rate", &sx_risk_topic, "jump at -1: n += 1\norbit n = 1", "||*negative*"},
    {"/topics/no-risk", &sx_risk_topic, "x' = -x\norbit x = 1", ""},
    /* λ = r − σ²/2 */
    {"/topics/invasion", &sx_invasions_topic,
     "dx = x (1 - x) dt + 2 x dW\nvar x in [0, 2]\norbit x = 1\ntime 1", "x dies out|*λ = −1 ±*"},
    {"/topics/environments", &sx_environments_topic,
     "switch wet -> dry at 1\nswitch dry -> wet at 1\nx' = wet - x\ny' = -y\n" BOX,
     "wet|Stable*x = 1, y = 0||dry|Stable*x = 0, y = 0||"},
    {"/topics/subscripted-minimum", &sx_orbits_topic, "x_1' = 1\norbit x_1 = 2", "*|min x1 2|*"},
    {"/topics/degenerate-with-delays", &sx_notes_topic, "x' = -x(t - 1)^3\nvar x in [-1, 1]",
     "*With delays, the kind and the stability*"},
    {"/topics/risk-names-its-scope", &sx_risk_topic, NOISY, "*both the noise and the extinction*"},
    {"/topics/invasion-names-its-scope", &sx_invasions_topic, NOISY, "*ignore the extinction*"},
    {"/topics/shares-name-their-scope", &sx_basins_topic, NOISY, "*persist*ignore the noise*"},
    {"/topics/no-notes", &sx_notes_topic, BOX "x' = -x\ny' = -y", ""},
};

static void
test_case(gconstpointer data)
{
    const Case *wanted = data;
    g_autofree char *words = tell(wanted->topic, wanted->model);

    if (!g_pattern_match_simple(wanted->pattern, words))
        g_test_fail_printf("“%s” does not match “%s”", words, wanted->pattern);
}

static void
add_sentence(GHashTable *seen, const char *sentence)
{
    g_assert_nonnull(sentence);
    g_assert_true(g_str_has_suffix(sentence, "."));
    g_assert_true(g_hash_table_add(seen, (gpointer)sentence));
}

/* Each has a sentence, and no two the same. */
static void
test_all_kinds_are_explained(void)
{
    const SxTopic *const topics[] = {
        &sx_equilibria_topic,   &sx_reproduction_topic, &sx_totals_topic,    &sx_outside_topic,
        &sx_environments_topic, &sx_risk_topic,         &sx_invasions_topic, &sx_cycles_topic,
        &sx_orbits_topic,       &sx_exponents_topic,    &sx_basins_topic,    &sx_regions_topic,
        &sx_candidates_topic,   &sx_notes_topic};
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);

    for (SxBifurcationType type = 0; type <= SX_BIFURCATION_GRAZING; type++)
        add_sentence(seen, sx_glossary_point(&(SxBifurcation){type}));
    for (SxCriticality kind = SX_CRITICALITY_SUPERCRITICAL; kind <= SX_CRITICALITY_SUBCRITICAL;
         kind++)
        add_sentence(seen, sx_glossary_bifurcation(SX_BIFURCATION_HOPF, kind, SX_LOOP_SADDLE));
    for (SxLoop loop = SX_LOOP_SADDLE_NODE; loop <= SX_LOOP_HETEROCLINIC; loop++)
        add_sentence(seen,
                     sx_glossary_point(&(SxBifurcation){SX_BIFURCATION_HOMOCLINIC, .loop = loop}));
    for (SxCodim2Type type = 0; type <= SX_CODIM2_RESONANCE_2; type++)
        add_sentence(seen, sx_glossary_codim2(type));
    for (SxEquilibriumType type = 0; type <= SX_EQUILIBRIUM_UNSTABLE_PSEUDO; type++)
        add_sentence(seen, sx_glossary_equilibrium(type, SX_DEGENERATE_UNRESOLVED));
    for (SxDegenerateKind kind = SX_DEGENERATE_SADDLE_NODE; kind <= SX_DEGENERATE_SOURCE; kind++)
        add_sentence(seen, sx_glossary_equilibrium(SX_EQUILIBRIUM_DEGENERATE, kind));
    for (SxStability stability = 0; stability <= SX_NEUTRAL; stability++)
        add_sentence(seen, sx_glossary_cycle(stability));
    for (SxAttractorKind kind = 0; kind <= SX_ATTRACTOR_UNDECIDED; kind++)
        add_sentence(seen, sx_glossary_basin(kind));
    for (SxInvasionOutcome outcome = 0; outcome <= SX_INVASION_UNDEFINED; outcome++)
        add_sentence(seen, sx_glossary_invasion(outcome));
    for (gsize i = 0; i < G_N_ELEMENTS(topics); i++)
        add_sentence(seen, topics[i]->meaning);
    add_sentence(seen, sx_glossary_epidemic_threshold());
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++)
        g_test_add_data_func(cases[i].path, &cases[i], test_case);
    g_test_add_func("/topics/all-kinds-are-explained", test_all_kinds_are_explained);
    return g_test_run();
}
