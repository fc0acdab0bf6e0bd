/* The characteristic roots of a delay equation, as test functions along curves of equilibria. The
 * face must have a linearisation. */
#pragma once

#include "analysis/bifurcations/equilibria/face.h"

/* Linearises at @unknowns, and writes the SX_N_CHARACTERISTIC_ROOTS rightmost roots. Unless NULL,
 * @tests gets their real parts. The diagram gets a note if there are none to be had. */
void sx_root_tests_run(SxFace *face, const double *unknowns, double complex *roots,
                       SxTestValue *tests);

/* The same without the critical roots: the pair at ±i·@frequency, or the real one at 0 if that is
 * 0. The others move up, and two fewer are written. */
void sx_root_tests_run_others(SxFace *face, const double *unknowns, double frequency,
                              double complex *roots, SxTestValue *tests);

/* The angular frequency of @root; 0 if it is real, or only rounding makes it complex. */
double sx_root_tests_get_frequency(const SxFace *face, double complex root);

/* As sx_face_hopf_coefficient(). */
SxTestValue sx_root_tests_hopf_coefficient(SxFace *face, const double *unknowns, double frequency);

/* A curve of Hopf points has one more unknown, for the frequency. */
double sx_root_tests_scale_frequency(double frequency);
double sx_root_tests_read_frequency(const SxFace *face, const double *unknowns);

/* Whether that frequency has all but vanished, as it does at a Bogdanov–Takens point. */
gboolean sx_root_tests_has_lost_frequency(SxFace *face, const double *unknowns);

/* Writes the two equations of such a curve that follow those of the equilibrium: the root nearest
 * to that frequency has no real part, and has that frequency. @jacobian gets their two rows. */
gboolean sx_root_tests_write_hopf(SxFace *face, const double *unknowns, double *residuals,
                                  double *jacobian);
