emulator_parts += {'wire': files('certificate.cpp', 'https_front.cpp', 'memory_link.cpp')}
