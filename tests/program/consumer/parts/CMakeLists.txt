readback_add_parser(consumer GRAMMAR word-list.ebnf IMPORT_DIRS "../printed grammars"
                    OPTIONS --optimize size)
