type A<T> = (item: T, next: A<List<T>> | Null);
type B<T> = (item: T, next: B<List<T>> | Null);
(a: A<Null>) -> a as B<Null> //~ ERROR[limit::type-too-complex]
