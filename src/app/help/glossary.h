/* What each mark and each kind of finding means, in a translated sentence of plain text. */
#pragma once

#include "analysis/attractors/attractor.h"
#include "analysis/bifurcations/bifurcation-set.h"
#include "analysis/noise/invasion.h"
#include "analysis/theory/centre-manifold.h"

/* The @criticality counts at a Hopf point, and the @loop at a homoclinic one. */
const char *sx_glossary_bifurcation(SxBifurcationType type, SxCriticality criticality, SxLoop loop);

/* The same, with what is known of this @point alone. */
const char *sx_glossary_point(const SxBifurcation *point);

const char *sx_glossary_codim2(SxCodim2Type type);
const char *sx_glossary_epidemic_threshold(void);

/* The @kind counts if it is resolved. */
const char *sx_glossary_equilibrium(SxEquilibriumType type, SxDegenerateKind kind);

const char *sx_glossary_cycle(SxStability stability);
const char *sx_glossary_basin(SxAttractorKind kind);
const char *sx_glossary_invasion(SxInvasionOutcome outcome);
