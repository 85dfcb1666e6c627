:- include('../../../examples/hello').
