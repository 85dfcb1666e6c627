part(2).
:- prolog_load_context(file, File), file_base_name(File, Base), assertz(context(file, Base)).
:- prolog_load_context(source, File), file_base_name(File, Base), assertz(context(source, Base)).
