(* Statements and operators of every kind. *)
MODULE Control;
  IMPORT Shapes, Out;

  PROCEDURE Gcd(m, n: INTEGER): INTEGER;
  BEGIN
    WHILE m > n DO m := m - n ELSIF n > m DO n := n - m END
    RETURN m
  END Gcd;

  PROCEDURE Show*(s: Shapes.Shape; k: INTEGER);
    VAR done: BOOLEAN;
  BEGIN
    REPEAT
      IF (s IS Shapes.Circle) & ~(k IN {0..3}) THEN Out.String("round")
      ELSIF (k MOD 2 # 0) OR (k DIV 2 >= Gcd(k, 6)) THEN Out.Ln
      ELSE done := TRUE
      END;
      CASE k OF
        1, 3..5: s := s^.next
      | Shapes.Most: DEC(k);
      |
      END
    UNTIL done OR (s = NIL)
  END Show;

END Control.
