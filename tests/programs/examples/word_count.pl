% args: 3
:- include('../../../examples/word_count').
