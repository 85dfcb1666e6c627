:- include('../../../examples/types').
