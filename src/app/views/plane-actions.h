/* The commands on a session's plane, as the actions "plane.…". */
#pragma once

#include "app/document/session.h"

/* Each action is enabled while it has something to act on. */
GSimpleActionGroup *sx_plane_actions_new(SxSession *session);
