subdir('panels')
