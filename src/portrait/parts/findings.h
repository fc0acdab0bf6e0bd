/* Equilibria, manifolds and cycles as parts of a portrait: where they are looked for, and their
 * shapes on the plane. */
#pragma once

#include "portrait/part.h"

/* Whether analysis of @system looks in the same place on both planes. */
gboolean sx_findings_same_search(SxSystem *system, const SxPlane *a, const SxPlane *b);

/* Where cycles are looked for. Free it with g_free(). */
SxRange *sx_findings_cycle_box(const SxPortrait *portrait);

typedef struct SxVerificationPart SxVerificationPart;

gpointer sx_findings_verify(SxPartJob *job);
void sx_findings_verification_free(SxVerificationPart *self);

/* What interval arithmetic says of the equilibria; NULL until it has gone over this very system. */
const SxVerifiedEquilibria *sx_findings_get_verified(const SxPortrait *portrait);

/* Whether the verification has found equilibria that the quick search had missed. */
gboolean sx_findings_verification_adds(const SxPortrait *portrait);

gpointer sx_findings_outside(SxPartJob *job);
gpointer sx_findings_equilibria(SxPartJob *job);
gpointer sx_findings_manifolds(SxPartJob *job);
gpointer sx_findings_cycles(SxPartJob *job);
gpointer sx_findings_invariance(SxPartJob *job);
gpointer sx_findings_exponents(SxPartJob *job);

GPtrArray *sx_findings_draw_equilibria(gconstpointer findings, SxProjection *projection);
GPtrArray *sx_findings_draw_manifolds(gconstpointer findings, SxProjection *projection);
GPtrArray *sx_findings_draw_cycles(gconstpointer findings, SxProjection *projection);
