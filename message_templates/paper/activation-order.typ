#import "deployment.typ": *
#show: file.with("Activation order")
#activation-order()
