/* Runs the built program as a user would: from a shell, in an empty folder, with no display. */
#pragma once

#include "support/support.h"

#include <json-glib/json-glib.h>

typedef struct {
    int status;
    char *out;
    char *err;
} SxRun;

/* Gives each test a folder of its own. */
void sx_program_test_init(int *argc, char ***argv);

/* Files in that folder. Reading gives NULL if there is none. */
void sx_program_write(const char *name, const char *text);
GBytes *sx_program_read(const char *name);

/* In @command the built program is `separatrix`. */
SxRun *sx_program_run(const char *command);
void sx_run_free(SxRun *self);

/* These assert that the command succeeds and says nothing on standard error. */
char *sx_program_output(const char *command);
JsonNode *sx_program_json(const char *command);

/* Asserts the status, that there is no result, and that the message holds @words. */
void sx_assert_fails(const char *command, int status, const char *words);
void sx_assert_contains(const char *text, const char *words);

/* @path is members and indices, as in "cycles/0/min/x". It must exist. */
JsonNode *sx_json_at(JsonNode *root, const char *path);
double sx_json_number_at(JsonNode *root, const char *path);
const char *sx_json_string_at(JsonNode *root, const char *path);

/* The number of members of an object or a list. */
guint sx_json_size_at(JsonNode *root, const char *path);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxRun, sx_run_free)
