//! The standard operators, for a type that has `Field`'s methods.

macro_rules! operators {
    ([$($generics:tt)*] $type:ty) => {
        operators!(@binary [$($generics)*] $type, Add add AddAssign add_assign plus);
        operators!(@binary [$($generics)*] $type, Sub sub SubAssign sub_assign minus);
        operators!(@binary [$($generics)*] $type, Mul mul MulAssign mul_assign times);
        operators!(@fold [$($generics)*] $type, Sum sum ZERO plus);
        operators!(@fold [$($generics)*] $type, Product product ONE times);

        impl<$($generics)*> core::ops::Neg for $type {
            type Output = Self;
            #[inline]
            fn neg(self) -> Self {
                Self::ZERO.minus(&self)
            }
        }

        impl<$($generics)*> core::ops::Neg for &$type {
            type Output = $type;
            #[inline]
            fn neg(self) -> $type {
                <$type>::ZERO.minus(self)
            }
        }

        impl<$($generics)*> Default for $type {
            fn default() -> Self {
                Self::ZERO
            }
        }

        /// Takes constant time, up to the `bool` that it returns.
        impl<$($generics)*> PartialEq for $type {
            fn eq(&self, other: &Self) -> bool {
                self.ct_eq(other).into()
            }
        }

        impl<$($generics)*> Eq for $type {}
    };

    (@binary $generics:tt $type:ty, $op:ident $f:ident $assign:ident $assign_f:ident $method:ident) => {
        operators!(@one $generics $type, $type, $type, $op $f $method);
        operators!(@one $generics $type, $type, &$type, $op $f $method);
        operators!(@one $generics $type, &$type, $type, $op $f $method);
        operators!(@one $generics $type, &$type, &$type, $op $f $method);
        operators!(@assign $generics $type, $type, $assign $assign_f $method);
        operators!(@assign $generics $type, &$type, $assign $assign_f $method);
    };

    (@one [$($generics:tt)*] $type:ty, $left:ty, $right:ty, $op:ident $f:ident $method:ident) => {
        impl<$($generics)*> core::ops::$op<$right> for $left {
            type Output = $type;
            #[inline]
            fn $f(self, other: $right) -> $type {
                self.$method(&other)
            }
        }
    };

    (@assign [$($generics:tt)*] $type:ty, $right:ty, $op:ident $f:ident $method:ident) => {
        impl<$($generics)*> core::ops::$op<$right> for $type {
            #[inline]
            fn $f(&mut self, other: $right) {
                *self = self.$method(&other);
            }
        }
    };

    (@fold [$($generics:tt)*] $type:ty, $op:ident $f:ident $empty:ident $method:ident) => {
        impl<'item, $($generics)*> core::iter::$op<&'item Self> for $type {
            fn $f<I: Iterator<Item = &'item Self>>(items: I) -> Self {
                items.copied().$f()
            }
        }

        impl<$($generics)*> core::iter::$op for $type {
            fn $f<I: Iterator<Item = Self>>(items: I) -> Self {
                items.reduce(|result, item| result.$method(&item)).unwrap_or(Self::$empty)
            }
        }
    };
}

pub(super) use operators;
