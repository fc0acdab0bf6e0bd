/* What a command is. Each stands in a file of its name, and cli.c lists them. */
#pragma once

#include "cli/options.h"

typedef struct {
    const char *name;
    const char *summary; /* untranslated */
    const char *example; /* the arguments of a typical use */
    gboolean reads_file;

    /* The command's own options, or NULL. They fill a struct of @own_size bytes. */
    const SxOption *options;
    gsize own_size;

    /* A G_OPTION_ERROR or an SX_SOURCE_ERROR means bad usage or input. */
    gboolean (*run)(const SxOptions *options, GError **error);
} SxCommand;

extern const SxCommand sx_command_list;
extern const SxCommand sx_command_render;
extern const SxCommand sx_command_orbit;
extern const SxCommand sx_command_analyze;
extern const SxCommand sx_command_basins;
extern const SxCommand sx_command_continue;
extern const SxCommand sx_command_regimes;
extern const SxCommand sx_command_ensemble;
extern const SxCommand sx_command_invasion;
extern const SxCommand sx_command_fit;
extern const SxCommand sx_command_convert;
