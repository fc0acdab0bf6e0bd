/* The switches have no default, so that the compiler asks for a sentence for each new kind. */
#include "app/help/glossary.h"

#include <glib/gi18n.h>

static const char *
explain_hopf(SxCriticality criticality)
{
    switch (criticality) {
    case SX_CRITICALITY_SUPERCRITICAL:
        return _("An equilibrium loses stability as oscillations set in, and a small cycle grows "
                 "gradually round it.");
    case SX_CRITICALITY_SUBCRITICAL:
        return _("An unstable cycle shrinks onto an equilibrium and makes it unstable, so orbits "
                 "suddenly move far away.");
    case SX_CRITICALITY_DEGENERATE:
        return _("Oscillations round an equilibrium change from dying away to growing; whether a "
                 "cycle is born is not decided.");
    }
    g_return_val_if_reached(NULL);
}

static const char *
explain_loop(SxLoop loop)
{
    switch (loop) {
    case SX_LOOP_SADDLE:
        return _("A cycle grows until it touches a saddle: its period becomes infinite, and it "
                 "vanishes.");
    case SX_LOOP_SADDLE_NODE:
        return _("Two equilibria appear on a cycle and block it, so its period becomes infinite.");
    case SX_LOOP_HETEROCLINIC:
        return _("A cycle grows until it joins several saddles: its period becomes infinite, and "
                 "it vanishes.");
    }
    g_return_val_if_reached(NULL);
}

const char *
sx_glossary_bifurcation(SxBifurcationType type, SxCriticality criticality, SxLoop loop)
{
    switch (type) {
    case SX_BIFURCATION_FOLD:
        return _("Two equilibria meet and vanish, so a state that rested at one of them must jump "
                 "elsewhere.");
    case SX_BIFURCATION_BRANCH:
        return _("Two branches of solutions cross and exchange stability, as when a species "
                 "becomes able to invade.");
    case SX_BIFURCATION_HOPF:
        return explain_hopf(criticality);
    case SX_BIFURCATION_CYCLE_FOLD:
        return _("Two cycles meet and vanish, so an oscillation can stop or start at full size.");
    case SX_BIFURCATION_HOMOCLINIC:
        return explain_loop(loop);
    case SX_BIFURCATION_PERIOD_DOUBLING:
        return _("Large and small swings begin to alternate, so the motion takes twice as long to "
                 "repeat.");
    case SX_BIFURCATION_TORUS:
        return _("A second frequency sets in, so the motion may never quite repeat.");
    case SX_BIFURCATION_CANARD:
        return _("Within a tiny range of the parameter, a small cycle grows into a large one with "
                 "fast jumps.");
    case SX_BIFURCATION_BOUNDARY:
        return _("An equilibrium reaches a switching line, where the equations change.");
    case SX_BIFURCATION_GRAZING:
        return _("A cycle just touches a switching line or the threshold of a reset, and beyond "
                 "here its shape changes.");
    }
    g_return_val_if_reached(NULL);
}

const char *
sx_glossary_point(const SxBifurcation *point)
{
    if (point->type == SX_BIFURCATION_BRANCH && point->branching == SX_BRANCHING_PITCHFORK)
        return _("A solution changes stability as two others branch off it, one on each side.");
    return sx_glossary_bifurcation(point->type, point->criticality, point->loop);
}

const char *
sx_glossary_codim2(SxCodim2Type type)
{
    switch (type) {
    case SX_CODIM2_CUSP:
        return _("Two curves of folds meet here, and between them there are three equilibria in "
                 "place of one.");
    case SX_CODIM2_BOGDANOV_TAKENS:
        return _("A curve of Hopf points and a curve of saddle loops both end here, on a curve of "
                 "folds.");
    case SX_CODIM2_BAUTIN:
        return _("The Hopf point changes from supercritical to subcritical here, and a curve of "
                 "folds of cycles begins.");
    case SX_CODIM2_ZERO_HOPF:
        return _("An equilibrium has a zero eigenvalue and a Hopf point at once, and motion with "
                 "two frequencies may lie near.");
    case SX_CODIM2_DOUBLE_HOPF:
        return _("Two curves of Hopf points cross, so two oscillations of different frequencies "
                 "set in together.");
    case SX_CODIM2_CYCLE_CUSP:
        return _("Two curves of folds of cycles meet here, and between them there are three cycles "
                 "in place of one.");
    case SX_CODIM2_NEUTRAL_SADDLE:
        return _("The saddle of the loop attracts exactly as strongly as it repels, so the cycle "
                 "born from the loop changes stability here.");
    case SX_CODIM2_SADDLE_NODE_LOOP:
        return _("A curve of saddle loops meets a curve of folds, beyond which the fold happens on "
                 "the cycle itself.");
    case SX_CODIM2_RESONANCE_1:
        return _("A curve of torus points ends on a curve of folds, where a cycle has the "
                 "multiplier 1 twice.");
    case SX_CODIM2_RESONANCE_2:
        return _("A curve of torus points ends on a curve of period doublings, where a cycle has "
                 "the multiplier −1 twice.");
    }
    g_return_val_if_reached(NULL);
}

const char *
sx_glossary_epidemic_threshold(void)
{
    return _("Each case causes exactly one more, so on one side a few cases die out and on the "
             "other they spread.");
}

static const char *
explain_degenerate(SxDegenerateKind kind)
{
    switch (kind) {
    case SX_DEGENERATE_UNRESOLVED:
        return _("The eigenvalues do not decide whether nearby orbits come or go.");
    case SX_DEGENERATE_SADDLE_NODE:
        return _("A saddle and a node have merged: along one direction orbits approach on one side "
                 "and leave on the other.");
    case SX_DEGENERATE_CUSP:
        return _(
            "One orbit arrives and one leaves, forming a sharp point, and all others pass by.");
    case SX_DEGENERATE_SADDLE:
        return _("Orbits approach and then leave as at a saddle, but slowly, since an eigenvalue "
                 "is neutral.");
    case SX_DEGENERATE_STABLE_NODE:
        return _("Nearby orbits approach it, but slowly, since an eigenvalue is neutral.");
    case SX_DEGENERATE_UNSTABLE_NODE:
        return _("Nearby orbits leave it, but slowly at first, since an eigenvalue is neutral.");
    case SX_DEGENERATE_MONODROMIC:
        return _("Orbits wind round it; whether they close or spiral is not decided.");
    case SX_DEGENERATE_ELLIPTIC:
        return _("On one side orbits leave it and loop back to it, and on the other they pass by.");
    case SX_DEGENERATE_SINK:
        return _("All nearby orbits approach it, though the equations have no linear part there.");
    case SX_DEGENERATE_SOURCE:
        return _("All nearby orbits leave it, though the equations have no linear part there.");
    }
    g_return_val_if_reached(NULL);
}

const char *
sx_glossary_equilibrium(SxEquilibriumType type, SxDegenerateKind kind)
{
    if (kind != SX_DEGENERATE_UNRESOLVED)
        return explain_degenerate(kind);
    switch (type) {
    case SX_EQUILIBRIUM_NON_ISOLATED:
        return _("A whole curve or surface of states is at rest, so the start decides where on it "
                 "an orbit stops.");
    case SX_EQUILIBRIUM_DEGENERATE:
        return explain_degenerate(kind);
    case SX_EQUILIBRIUM_SADDLE:
        return _("Orbits approach it along some directions and leave along others, so almost none "
                 "stays.");
    case SX_EQUILIBRIUM_CENTER:
        return _("Nearby orbits circle it, and the eigenvalues show neither growth nor decay.");
    case SX_EQUILIBRIUM_STABLE_FOCUS:
        return _("Nearby orbits spiral in: a disturbance dies away in oscillations.");
    case SX_EQUILIBRIUM_UNSTABLE_FOCUS:
        return _("Nearby orbits spiral out: a disturbance grows in oscillations.");
    case SX_EQUILIBRIUM_STABLE_NODE:
        return _("Nearby orbits approach it without spiralling: a disturbance dies away.");
    case SX_EQUILIBRIUM_UNSTABLE_NODE:
        return _("Nearby orbits leave it without spiralling: a disturbance grows.");
    case SX_EQUILIBRIUM_STABLE_PSEUDO:
        return _("Orbits slide along a switching line and come to rest here, where the flows on "
                 "its two sides balance.");
    case SX_EQUILIBRIUM_UNSTABLE_PSEUDO:
        return _("The flows on the two sides of a switching line balance here, but nearby orbits "
                 "move away.");
    }
    g_return_val_if_reached(NULL);
}

const char *
sx_glossary_cycle(SxStability stability)
{
    switch (stability) {
    case SX_STABLE:
        return _("A motion that repeats for ever, and that nearby orbits approach.");
    case SX_UNSTABLE:
        return _(
            "A motion that repeats for ever, but that the least disturbance can lead away from.");
    case SX_NEUTRAL:
        return _(
            "A motion that repeats for ever, and that nearby orbits neither approach nor leave.");
    }
    g_return_val_if_reached(NULL);
}

const char *
sx_glossary_basin(SxAttractorKind kind)
{
    switch (kind) {
    case SX_ATTRACTOR_EQUILIBRIUM:
        return _("This share of the starts in view comes to rest at an equilibrium.");
    case SX_ATTRACTOR_CYCLE:
        return _("This share of the starts in view settles into a motion that repeats.");
    case SX_ATTRACTOR_HETEROCLINIC:
        return _("This share of the starts in view approaches a loop through saddles, and lingers "
                 "longer on each round.");
    case SX_ATTRACTOR_OTHER:
        return _("This share of the starts in view keeps moving without settling on one cycle, as "
                 "in chaos.");
    case SX_ATTRACTOR_EXTINCT:
        return _("From this share of the starts in view, a population falls to its extinction "
                 "threshold.");
    case SX_ATTRACTOR_ESCAPED:
        return _("From this share of the starts in view, a variable grows without bound.");
    case SX_ATTRACTOR_UNDECIDED:
        return _("This share of the starts in view had not settled when the search stopped.");
    }
    g_return_val_if_reached(NULL);
}

const char *
sx_glossary_invasion(SxInvasionOutcome outcome)
{
    switch (outcome) {
    case SX_INVASION_INVADES:
        return _("While it is rare it grows on average; this counts any noise, but not an "
                 "extinction threshold.");
    case SX_INVASION_DIES_OUT:
        return _("While it is rare it shrinks on average; this counts any noise, but not an "
                 "extinction threshold.");
    case SX_INVASION_TOO_CLOSE:
        return _("Its growth rate while rare is within three standard errors of 0, so its sign is "
                 "not known.");
    case SX_INVASION_UNDEFINED:
        return _(
            "It has no growth rate while rare, since the others escape or the rate has no value.");
    }
    g_return_val_if_reached(NULL);
}
