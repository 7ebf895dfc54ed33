core_parts += {'json': files('cursor.cpp', 'read.cpp', 'write.cpp')}
