subdir('playfab')
subdir('xbox_auth')
subdir('xbox')
subdir('multiplayer')
