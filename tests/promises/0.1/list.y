%left ','
%expect 0
%%
list: list ',' list { act(); } | 'a' ;
