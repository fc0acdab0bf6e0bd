plane_sources = files(
)
