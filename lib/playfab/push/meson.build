core_parts += {'playfab-push': files('hub.cpp', 'negotiate.cpp', 'session.cpp', 'topics.cpp')}
