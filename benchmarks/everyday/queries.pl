% Queries: joins, groups and sorts a table of sales, and formats a report.

:- dynamic customer/3, product/3, sale/4.
:- include('seeds.inc').

main :-
    numlist(1, 2000, Customers),
    numlist(1, 300, Products),
    numlist(1, 40000, Sales),
    foldl(add_customer, Customers, 5, Seed1),
    foldl(add_product, Products, Seed1, Seed2),
    foldl(add_sale, Sales, Seed2, _),
    forall(between(1, 3, _), with_output_to(string(_), report)),
    with_output_to(string(Report), report),
    string_length(Report, Length),
    sub_string(Report, 0, 240, _, Opening),
    format("~s~n~d characters~n", [Opening, Length]).

add_customer(Id) -->
    draw_from([north, south, east, west, centre], Region),
    { atom_concat(customer_, Id, Name), assertz(customer(Id, Name, Region)) }.

add_product(Id) -->
    draw_from([tools, food, books, toys, garden, music], Kind),
    draw(5000, Cents),
    { assertz(product(Id, Kind, Cents)) }.

add_sale(Id) -->
    draw(2000, Customer),
    draw(300, Product),
    draw(9, Extra),
    { Quantity is Extra + 1, assertz(sale(Id, Customer, Product, Quantity)) }.

purchase(Name, Region, Kind, Amount) :-
    customer(Customer, Name, Region),
    sale(_, Customer, Product, Quantity),
    product(Product, Kind, Cents),
    Amount is Quantity * Cents.

report :-
    forall(bagof(Amount, Name^purchase(Name, Region, Kind, Amount), Amounts),
           ( sum_list(Amounts, Total), format("~w~t~10|~w~t~20|~t~2d~34|~n", [Region, Kind, Total]) )),
    findall(Total-Name, ( customer(_, Name, _), aggregate_all(sum(Amount), purchase(Name, _, _, Amount), Total) ), Totals),
    sort(0, @>=, Totals, Ranked),
    forall(nth1(Rank, Ranked, Total-Name), format("~d. ~a ~D~n", [Rank, Name, Total])),
    forall(setof(Product, Sale^Quantity^sale(Sale, Customer, Product, Quantity), Bought),
           format("~w: ~w~n", [Customer, Bought])).
