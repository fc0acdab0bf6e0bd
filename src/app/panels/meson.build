panel_sources = files(
)
