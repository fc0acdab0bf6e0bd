/* What tests of every layer from the model down share. Bad input fails the test. */
#pragma once

#include "base/lanes.h"
#include "model/system.h"

#include <math.h>

SxSystem *sx_test_system(const char *text);

/* @preset may be NULL. */
SxSystem *sx_test_gallery_system(const char *name, const char *preset);

/* Asks for @vectors through SEPARATRIX_VECTORS, and returns their name. Returns NULL if the
 * processor lacks them. */
const char *sx_test_ask_for_vectors(SxVectors vectors);

/* Adds one test under @path for each set of vector instructions. Those that the processor lacks are
 * reported as skipped. */
void sx_test_add_for_vectors(const char *path, gconstpointer data, GTestDataFunc function);

#define sx_assert_close(value, expected, relative)                                                 \
    g_assert_cmpfloat_with_epsilon(value, expected, (relative)*fabs((double)(expected)))
