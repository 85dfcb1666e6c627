:- include('../../../examples/calculator').
