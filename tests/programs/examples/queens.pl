% args: 6
:- include('../../../examples/queens').
